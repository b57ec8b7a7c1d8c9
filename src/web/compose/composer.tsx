// Adds a step to the draft, from a form or from files.
import { useMemo, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import { badInput, labelled } from '../../internal.js';
import { useTask } from '../core/context.js';
import { Problem } from '../ui/basics.js';
import { FORM_KINDS, newStep, withMessages } from './draft.js';
import type { Draft, FormKind, Values } from './draft.js';
import { actionsIn } from './drafted.js';
import type { Drafted } from './drafted.js';
import { FORMS, hasInput } from './forms/all.js';
import { StepEditor } from './step-editor.js';
import { readUploads } from './uploads.js';

export interface DraftProps {
  draft: Draft;
  drafted: Drafted;
  update(change: (last: Draft) => Draft): void;
  /** Like `update`, for a change that removes something. The user can undo it. */
  remove(what: string, change: (last: Draft) => Draft): void;
}

function valuesOf({ forms, treasury }: Draft, kind: FormKind): Values {
  const kept = forms[kind];
  return { files: kept?.files ?? [], text: { ...FORMS[kind].defaults?.(treasury), ...kept?.text } };
}

const endingOf = (path: string): string => path.slice(path.lastIndexOf('.')).toLowerCase();

function withForm(draft: Draft, kind: FormKind, values?: Values): Draft {
  const others = Object.entries(draft.forms).filter(([name]) => name !== kind);
  return { ...draft, forms: { ...Object.fromEntries(others), ...(values && { [kind]: values }) } };
}

/** The forms that contain input which has not been added to the proposal. */
export const unaddedForms = (draft: Draft): FormKind[] =>
  FORM_KINDS.filter((kind) => hasInput(kind, valuesOf(draft, kind)));

/** Switches the draft to another treasury. Forms that the user has not filled in start again with the new name. */
export function withTreasury(draft: Draft, treasury: string): Draft {
  const forms = Object.fromEntries(unaddedForms(draft).map((kind) => [kind, valuesOf(draft, kind)]));
  if (treasury === draft.treasury) return draft;
  const isBegun = draft.treasury && draft.steps.length + Object.keys(forms).length > 0;
  const text = `You began this draft for ${draft.treasury}, but have now opened it for ${treasury}. Check that each step and form names the right account.`;
  const warning = { severity: 'warning', text } as const;
  const shouldWarn = isBegun && !draft.notes.includes(labelled(warning));
  return withMessages({ ...draft, treasury, forms }, shouldWarn ? [warning] : []);
}

export function Composer({ draft, drafted, update, remove }: DraftProps): JSX.Element {
  const [isOver, setOver] = useState(false);
  const { error, run } = useTask();
  const { kind } = draft;
  const [values, unadded] = [valuesOf(draft, kind), unaddedForms(draft)];
  const after = useMemo(() => actionsIn(drafted.results), [drafted.results]);

  const take = (files: FileList | null | undefined) => {
    const chosen = Array.from(files ?? []);
    return run(async () => {
      const { kind: meant, uploads } = await readUploads(chosen, kind);
      if (meant === 'file') {
        const added = uploads.map((file) => newStep('file', { text: {}, files: [file] }));
        return update((last) => ({ ...last, steps: [...last.steps, ...added] }));
      }
      // A file with the same name replaces the earlier one. A contract's two files can be chosen one after the other.
      const others = valuesOf(draft, meant).files.filter(
        ({ path }) => !uploads.some((each) => each.path === path),
      );
      const waiting = others.find(
        ({ path }) => meant !== 'contract' || uploads.some((each) => endingOf(each.path) === endingOf(path)),
      );
      if (waiting) {
        update((last) => ({ ...last, kind: meant }));
        throw badInput('invalid_file', `${waiting.path} has not been added to the proposal yet.`, [
          'Press "Add to the proposal" or "Clear the form", and then choose the new file again.',
        ]);
      }
      update((last) => ({
        ...withForm(last, meant, { ...valuesOf(last, meant), files: [...others, ...uploads] }),
        kind: meant,
      }));
    });
  };

  async function add(): Promise<void> {
    const step = await drafted.stepAfter(draft.steps, kind, values);
    // The user may have reopened the form during the check, and then changed it or added it.
    const isSame = (last: Draft) => JSON.stringify(last.forms[kind]) === JSON.stringify(draft.forms[kind]);
    update((last) => (isSame(last) ? { ...withForm(last, kind), steps: [...last.steps, step] } : last));
  }

  return (
    <div
      class={isOver ? 'composer over' : 'composer'}
      onDragOver={(event) => (event.preventDefault(), setOver(true))}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => (event.preventDefault(), setOver(false), take(event.dataTransfer?.files))}
    >
      <fieldset class="kinds">
        <legend>{draft.steps.length > 0 ? 'Add another step' : 'Add a step'}</legend>
        {FORM_KINDS.map((name) => (
          <label>
            <input
              type="radio"
              name="kind"
              checked={name === kind}
              onChange={() => update((last) => ({ ...last, kind: name }))}
            />
            {FORMS[name].title}
            {name !== kind && unadded.includes(name) && <span class="warned"> (not added)</span>}
          </label>
        ))}
      </fieldset>
      <StepEditor
        key={kind}
        kind={kind}
        values={values}
        after={after}
        submit="Add to the proposal"
        hasInput={unadded.includes(kind)}
        onChange={(next) => update((last) => withForm(last, kind, next))}
        onSubmit={add}
      >
        {unadded.includes(kind) && (
          <button
            type="button"
            onClick={() => remove('The form was cleared.', (last) => withForm(last, kind))}
          >
            Clear the form
          </button>
        )}
      </StepEditor>
      <label class="drop">
        <span>
          Drop a payroll spreadsheet, a contract's .wasm and .abi files, or a JSON file of actions here
        </span>
        <input
          type="file"
          multiple
          onChange={({ currentTarget: input }) => (take(input.files), (input.value = ''))}
        />
      </label>
      {Boolean(error) && <Problem error={error} />}
    </div>
  );
}
