// Names the proposal, reviews it and proposes it.
import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import { NodeError } from '../../index.js';
import type { PreparedProposal } from '../../index.js';
import { badInput, listed, parseName, splitLevel } from '../../internal.js';
import { useApp, useLoad, useTask } from '../core/context.js';
import { Form, Problem, Section, Waiting } from '../ui/basics.js';
import { unaddedForms } from './composer.js';
import type { DraftProps } from './composer.js';
import type { Draft, Sent, Step, Texts, Upload } from './draft.js';
import { FORMS } from './forms/all.js';
import { TextFields, words } from './forms/form.js';
import type { FieldSpec } from './forms/form.js';
import { MaybeSent } from './maybe-sent.js';
import { Preview, proposedBy } from './preview.js';
import { bytesOf } from './uploads.js';

const DETAILS: FieldSpec[] = [
  ['name', 'Name', 'Up to 12 characters: a to z, 1 to 5 and dots.'],
  ['description', 'Description?'],
  ['expires', 'Expires?', 'A duration such as 3d, or a date. The default is 7d.'],
  ['delay', 'Delay?', 'How long execution must wait after the proposal has enough approvals, such as 1d.'],
  ['request', 'Request approval from?', 'Leave this empty to ask all signers.'],
];

/** Stops the review if it would silently leave out something that the user has typed. */
function requireAllAdded(draft: Draft): void {
  const unadded = unaddedForms(draft).map((kind) => `"${FORMS[kind].title}"`);
  if (draft.editing) {
    throw badInput('usage', 'A step is still being edited.', [
      'Press "Save the step" or "Discard the changes", and then press "Review" again.',
    ]);
  }
  if (unadded.length > 0) {
    throw badInput('usage', `What you entered under ${listed(unadded)} is not in the proposal yet.`, [
      'Open that form and press "Add to the proposal" or "Clear the form". Then press "Review" again.',
    ]);
  }
  if (draft.steps.length === 0) {
    throw badInput('usage', 'The proposal has no steps yet.', [
      'Fill in a form above, and press "Add to the proposal".',
    ]);
  }
}

export function Finish({
  draft,
  drafted,
  update,
  onProposed,
}: DraftProps & { onProposed(sent: Sent): void }): JSX.Element {
  const { client, identity, chooseWallet } = useApp();
  const [shown, setShown] = useState<{ prepared: PreparedProposal; subject: string }>();
  // This state is kept here, because an edit removes the preview while the transaction may still be being sent.
  const [isSigning, setSigning] = useState(false);
  const ids = draft.steps.map(({ id }) => id);
  // Any edit makes the review out of date, including an edit that is made while the review is being prepared.
  const subject = JSON.stringify([
    identity?.level,
    draft.details,
    ids,
    unaddedForms(draft),
    draft.editing?.id,
  ]);
  const prepared = shown?.subject === subject ? shown.prepared : undefined;
  const { isBusy, error, run } = useTask([subject]);
  const first = draft.steps[0]?.kind ?? draft.kind;
  const namePrefix = first === 'file' ? 'actions' : FORMS[first].namePrefix;
  const free = useLoad(
    async () => identity && client.freeName(identity.level, namePrefix),
    [identity?.level, namePrefix],
  );
  const hasDescriptions = useLoad(() => client.extras()).value?.descriptions ?? true;
  const fields = DETAILS.filter(
    ([name]) => name !== 'description' || hasDescriptions || draft.details.description,
  );

  async function prepare(proposer: string, chosen: Texts): Promise<PreparedProposal> {
    const actions = (await drafted.check(draft.steps, true)).map((result, i) => {
      if ('error' in result) {
        throw badInput('invalid_draft', `Step ${i + 1} cannot be proposed. ${result.error.message}`, [
          'Edit or remove that step.',
        ]).causedBy(result.error);
      }
      // A file is passed on whole, because it can also contain an expiration, a delay and the requested approvals.
      const { kind, files } = draft.steps[i] as Step;
      return kind === 'file' ? bytesOf(files[0] as Upload) : JSON.stringify(result.actions);
    });
    const given = (name: string) => (chosen[name] ?? draft.details[name])?.trim() || undefined;
    return client.prepareProposal({
      proposer,
      name: given('name') ?? '',
      actions,
      description: given('description'),
      expires: given('expires'),
      delay: given('delay'),
      request: given('request') === undefined ? undefined : words(given('request')),
    });
  }

  /** The suggested name may have been taken since it was shown. */
  async function nameFor(proposer: string): Promise<string | undefined> {
    const { name: typed } = draft.details;
    if (typed === undefined) return client.freeName(proposer, namePrefix);
    const [name, { actor }] = [parseName(typed), splitLevel(proposer)];
    if ((await client.openHash({ proposer: actor, proposal_name: name })) === null) return name;
    throw badInput('invalid_name', `${actor} already has a proposal named ${name}.`, [
      'Check that you have not already made this same proposal. If you have not, enter a different name.',
    ]);
  }

  async function review(proposer: string): Promise<void> {
    setShown(undefined);
    requireAllAdded(draft);
    setShown({ prepared: await prepare(proposer, { name: await nameFor(proposer) }), subject });
  }

  /** If a step can no longer be drafted, the review on the screen is no longer true. */
  function dropReview(thrown: unknown): never {
    if (!(thrown instanceof NodeError)) setShown(undefined);
    throw thrown;
  }

  const forget = ({ hash }: Sent) =>
    update((last) => (last.sent?.hash === hash ? { ...last, sent: undefined } : last));
  if (draft.sent && !isSigning) {
    return (
      <MaybeSent
        sent={draft.sent}
        onProposed={onProposed}
        onDismiss={() => (setShown(undefined), forget(draft.sent as Sent))}
      />
    );
  }
  const sent = prepared && { ...proposedBy(prepared), steps: ids };
  return (
    <>
      <Section title="Proposal details">
        <Form onSubmit={() => identity && run(() => review(identity.level))}>
          <TextFields
            fields={fields}
            text={{ name: sent?.proposal_name ?? free.value, ...draft.details }}
            set={(changes) => update((last) => ({ ...last, details: { ...last.details, ...changes } }))}
          />
          {identity ? (
            <button class={prepared || ids.length === 0 ? '' : 'primary'} disabled={isBusy || isSigning}>
              Review
            </button>
          ) : (
            <button type="button" class="primary" onClick={chooseWallet}>
              Connect a wallet
            </button>
          )}
        </Form>
        {isBusy && <Waiting text="Simulating the actions" />}
        {isSigning && <p class="quiet">This draft is being proposed. Wait for the result.</p>}
        {Boolean(error) && <Problem error={error} />}
      </Section>
      {identity && prepared && sent && (
        <Preview
          key={prepared.hash}
          prepared={prepared}
          isSigning={isSigning}
          prepareAgain={(same) => (setSigning(true), prepare(identity.level, same).catch(dropReview))}
          onChanged={(fresh) => setShown({ prepared: fresh, subject })}
          onSigning={() => update((last) => ({ ...last, sent }))}
          onFailed={() => (setSigning(false), forget(sent))}
          onSent={(isOnChain) => (setSigning(false), isOnChain && onProposed(sent))}
        />
      )}
    </>
  );
}
