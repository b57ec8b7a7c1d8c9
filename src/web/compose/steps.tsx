// The steps of the draft, which can be edited, moved and removed.
import { useMemo } from 'preact/hooks';
import type { JSX } from 'preact';
import type { DraftedStep } from '../../index.js';
import { Messages, Problem, Waiting } from '../ui/basics.js';
import type { DraftProps } from './composer.js';
import type { Draft, FormKind, Step } from './draft.js';
import { actionsIn } from './drafted.js';
import { FORMS } from './forms/all.js';
import { StepEditor } from './step-editor.js';

type StepProps = DraftProps & { step: Step; index: number };

function titleOf({ kind, text, files }: Step): string {
  if (kind === 'file') return files[0]?.path ?? '';
  return kind === 'call' ? `${text.contract}::${text.action}` : FORMS[kind].title;
}

function Editor({ draft, drafted, update, remove, step, index }: StepProps): JSX.Element {
  const editing = draft.editing as Step;
  const after = useMemo(() => actionsIn(drafted.results.slice(0, index)), [drafted.results, index]);
  async function save(): Promise<void> {
    const edited = await drafted.stepAfter(draft.steps.slice(0, index), step.kind as FormKind, editing);
    const steps = (last: Draft) => last.steps.map((each) => (each.id === step.id ? edited : each));
    const isSame = (last: Draft) => JSON.stringify(last.editing) === JSON.stringify(editing);
    update((last) => (isSame(last) ? { ...last, editing: undefined, steps: steps(last) } : last));
  }
  return (
    <StepEditor
      kind={step.kind as FormKind}
      values={editing}
      after={after}
      submit="Save the step"
      hasInput
      onChange={(values) => update((last) => ({ ...last, editing: { ...editing, ...values } }))}
      onSubmit={save}
    >
      <button
        type="button"
        onClick={() =>
          remove('The changes to the step were discarded.', (last) => ({ ...last, editing: undefined }))
        }
      >
        Discard the changes
      </button>
    </StepEditor>
  );
}

function Result({ result }: { result: DraftedStep | undefined }): JSX.Element {
  if (!result) return <p class="quiet">Not checked yet.</p>;
  if ('error' in result) return <Problem error={result.error} />;
  return (
    <>
      <p>{result.summary}</p>
      <Messages messages={result.messages} />
    </>
  );
}

function StepCard(props: StepProps): JSX.Element {
  const { draft, drafted, update, remove, step, index } = props;
  const { steps, editing } = draft;
  const isEdited = editing?.id === step.id;
  const moveTo = (place: number) => () =>
    update((last) => ({ ...last, steps: last.steps.toSpliced(index, 1).toSpliced(place, 0, step) }));
  const buttons: [text: string, isOffered: boolean, onClick: () => void][] = [
    // A step that was sent cannot be edited.
    // The edit would get a new id, and stay in the draft after the step is proposed.
    [
      'Edit',
      step.kind !== 'file' && !editing && !draft.sent?.steps.includes(step.id),
      () => update((last) => ({ ...last, editing: step })),
    ],
    ['Move up', index > 0, moveTo(index - 1)],
    ['Move down', index < steps.length - 1, moveTo(index + 1)],
    [
      'Remove',
      !isEdited,
      () =>
        remove(`Step ${index + 1} was removed.`, (last) => ({
          ...last,
          steps: last.steps.toSpliced(index, 1),
        })),
    ],
  ];
  return (
    <li>
      <div class="member">
        <b>{`${index + 1}. ${titleOf(step)}`}</b>
        <span class="tools">
          {buttons.map(
            ([text, isOffered, onClick]) =>
              isOffered && (
                <button key={text} class="small" aria-label={`${text}: step ${index + 1}`} onClick={onClick}>
                  {text}
                </button>
              ),
          )}
        </span>
      </div>
      {isEdited ? <Editor {...props} /> : <Result result={drafted.results[index]} />}
    </li>
  );
}

export function Steps(props: DraftProps): JSX.Element {
  const { draft, drafted } = props;
  return (
    <>
      <ol class="cards steps">
        {draft.steps.map((step, index) => (
          <StepCard key={step.id} {...props} step={step} index={index} />
        ))}
      </ol>
      {drafted.error ? (
        <Problem error={drafted.error} retry={drafted.retry} />
      ) : (
        drafted.results.length < draft.steps.length && <Waiting text="Checking the steps against the chain" />
      )}
    </>
  );
}
