// One step's form, for a new step or for one that is being edited.
import type { Action } from '@wharfkit/antelope';
import type { ComponentChildren, JSX } from 'preact';
import { InputError } from '../../index.js';
import { listed } from '../../internal.js';
import { useTask } from '../core/context.js';
import { Form, Problem, Waiting } from '../ui/basics.js';
import type { FormKind, Values } from './draft.js';
import { FORMS } from './forms/all.js';

interface Props {
  kind: FormKind;
  values: Values;
  after: Action[];
  submit: string;
  /** True if the form has input. Its button is then highlighted as the next one to press. */
  hasInput: boolean;
  /** Shown beside the button. */
  children: ComponentChildren;
  onChange(values: Values): void;
  onSubmit(): Promise<void>;
}

export function StepEditor({
  kind,
  values,
  after,
  submit,
  hasInput,
  children,
  onChange,
  onSubmit,
}: Props): JSX.Element {
  const { isBusy, error, run } = useTask([JSON.stringify(values.text)]);
  const { Fields } = FORMS[kind];
  const { text, files } = values;
  return (
    <Form onSubmit={() => run(onSubmit)}>
      {/* The form is disabled during the check, because text typed then would be missing from the step. */}
      <fieldset disabled={isBusy}>
        {files.length > 0 && <p>{`Selected: ${listed(files.map(({ path }) => path))}`}</p>}
        <Fields
          text={text}
          after={after}
          refusal={error instanceof InputError ? error.message : undefined}
          set={(changes) => onChange({ files, text: { ...text, ...changes } })}
        />
        <div class="buttons">
          <button class={hasInput ? 'primary' : ''}>{submit}</button>
          {children}
        </div>
      </fieldset>
      {isBusy && <Waiting text="Checking the step against the chain" />}
      {Boolean(error) && <Problem error={error} />}
    </Form>
  );
}
