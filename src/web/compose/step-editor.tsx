// One step's form, for a new step or for one that is being edited.
import type { Action } from '@wharfkit/antelope';
import type { ComponentChildren, JSX } from 'preact';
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
  /** Stands beside the button. */
  children: ComponentChildren;
  onChange(values: Values): void;
  onSubmit(): Promise<void>;
}

export function StepEditor({
  kind,
  values,
  after,
  submit,
  children,
  onChange,
  onSubmit,
}: Props): JSX.Element {
  const { isBusy, error, run } = useTask();
  const { Fields } = FORMS[kind];
  const { text, files } = values;
  return (
    <Form onSubmit={() => run(onSubmit)}>
      {/* Text that was typed during the check would be missing from the step, so nothing can be typed then. */}
      <fieldset disabled={isBusy}>
        {files.length > 0 && <p>{`Ready: ${listed(files.map(({ path }) => path))}`}</p>}
        <Fields
          text={text}
          after={after}
          set={(changes) => onChange({ files, text: { ...text, ...changes } })}
        />
        <div class="buttons">
          <button>{submit}</button>
          {children}
        </div>
      </fieldset>
      {isBusy && <Waiting text="Checking it against the chain" />}
      {Boolean(error) && <Problem error={error} />}
    </Form>
  );
}
