// What every form of the composer is made of.
import type { Action } from '@wharfkit/antelope';
import type { JSX } from 'preact';
import type { DraftRequest } from '../../../index.js';
import { Field } from '../../ui/basics.js';
import type { Texts, Values } from '../draft.js';

export interface FormProps {
  text: Texts;
  set(changes: Texts): void;
  /** The actions of the steps before this one. */
  after: Action[];
  /** Why the library refused the form. It begins with a field's name if it is about that field. */
  refusal?: string;
}

/** The part of a refusal that is about this field. */
export function faultIn(refusal: string | undefined, name: string): string | undefined {
  const [, field, fault] = /^(?:data\.)?(\w+)(?: ".*?")?: (.*)/.exec(refusal ?? '') ?? [];
  return field === name ? fault : undefined;
}

export interface StepForm {
  title: string;
  /** The beginning of the name that is suggested for the proposal. */
  stem: string;
  /** The fields that are filled in for the user. */
  defaults?(treasury: string): Texts;
  /** Values that the step takes from the actions it was added with, so that it cannot later mean something else. */
  pinned?(actions: readonly Action[]): Texts;
  Fields(props: FormProps): JSX.Element;
  request(values: Values): DraftRequest | Promise<DraftRequest>;
}

export const words = (text = ''): string[] => text.split(/[\s,]+/).filter(Boolean);

/** A label that ends in `?` is optional. */
export type FieldSpec = [name: string, label: string, hint?: string];

export function TextFields({
  text,
  set,
  refusal,
  fields,
}: Omit<FormProps, 'after'> & { fields: FieldSpec[] }): JSX.Element {
  return (
    <div class="fields">
      {fields.map(([name, label, hint]) => (
        <Field
          key={name}
          label={label.replace('?', ' (optional)')}
          hint={hint}
          fault={faultIn(refusal, name)}
          required={!label.endsWith('?')}
          value={text[name] ?? ''}
          onInput={(event) => set({ [name]: event.currentTarget.value })}
        />
      ))}
    </div>
  );
}
