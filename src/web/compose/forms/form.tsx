// The types and fields that the composer's forms share.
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
  /** The library's error message. If the error is about one field, the message begins with that field's name. */
  refusal?: string;
}

/** Returns the text of the error if it is about the field `name`. */
export function faultIn(refusal: string | undefined, name: string): string | undefined {
  const [, field, fault] = /^(?:data\.)?(\w+)(?: ".*?")?: (.*)/.exec(refusal ?? '') ?? [];
  return field === name ? fault : undefined;
}

export interface StepForm {
  title: string;
  /** The suggested name of the proposal begins with this. */
  namePrefix: string;
  /** The fields that are filled in for the user. */
  defaults?(treasury: string): Texts;
  /** Values that are copied from the actions when the step is added, so that its meaning cannot change later. */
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
