import { useEffect, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { PreparedProposal } from '../../index.js';
import { badInput, listed } from '../../internal.js';
import { useApp, useLoad, useTask } from '../core/context.js';
import { useTreasuries } from '../core/treasuries.js';
import { Form, Notes, Notice, Problem, Section, Waiting } from '../ui/basics.js';
import { Composer, unaddedForms, withTreasury } from './composer.js';
import type { DraftProps } from './composer.js';
import { BLANK_DRAFT, FORM_KINDS, useDraft } from './draft.js';
import type { Draft, Upload } from './draft.js';
import { useDrafted } from './drafted.js';
import { FORMS } from './forms/all.js';
import { TextFields, words } from './forms/form.js';
import type { FieldSpec } from './forms/form.js';
import { Preview, Share } from './preview.js';
import { Steps } from './steps.js';
import { bytesOf } from './uploads.js';

const DETAILS: FieldSpec[] = [
  ['name', 'Name', 'Up to 12 of a to z, 1 to 5 and dots.'],
  ['description', 'Description?'],
  ['expires', 'Expires?', 'A duration or a date. By default 7d.'],
  ['delay', 'Delay?', 'How long it must wait after enough approvals, like 1d.'],
  ['request', 'Request approval from?', 'Leave this empty to ask all signers.'],
];

const isStarted = (draft: Draft): boolean =>
  draft.steps.length + unaddedForms(draft).length > 0 || Object.values(draft.details).some(Boolean);

/** Nothing that the user has typed may be left out of a review without their knowing. */
function requireAllAdded(draft: Draft): void {
  const unadded = unaddedForms(draft).map((kind) => `"${FORMS[kind].title}"`);
  if (draft.editing) {
    throw badInput('usage', 'A step is still being edited.', [
      'Save it or discard the changes, and then review again.',
    ]);
  }
  if (unadded.length > 0) {
    throw badInput('usage', `What you entered under ${listed(unadded)} is not in the proposal yet.`, [
      'Press "Add to the proposal" or "Clear the form" there, and then review again.',
    ]);
  }
  if (draft.steps.length === 0) throw badInput('usage', 'The proposal has no step yet.', ['Add one above.']);
}

/** Names the proposal, reviews it and proposes it. */
function Finish({
  draft,
  drafted,
  update,
  onProposed,
}: DraftProps & { onProposed(prepared: PreparedProposal): void }): JSX.Element {
  const { client, identity, chooseWallet } = useApp();
  const { isBusy, error, run } = useTask();
  const [shown, setShown] = useState<{
    prepared: PreparedProposal;
    subject: string;
    isHandedOver?: boolean;
  }>();
  const first = draft.steps[0]?.kind ?? draft.kind;
  const stem = first === 'file' ? 'actions' : FORMS[first].stem;
  const free = useLoad(
    async () => identity && client.freeName(identity.level, stem),
    [identity?.level, stem],
  );
  const details = { name: free.value, ...draft.details };
  // Any edit outdates the review, also one that is made while it is being prepared.
  const subject = JSON.stringify([
    identity?.level,
    details,
    draft.steps.map(({ id }) => id),
    unaddedForms(draft),
    draft.editing?.id,
  ]);
  const prepared = shown?.subject === subject ? shown.prepared : undefined;

  async function review(proposer: string): Promise<void> {
    setShown(undefined);
    requireAllAdded(draft);
    const actions = (await drafted.check(draft.steps, true)).map((result, i) => {
      if ('error' in result) {
        throw badInput('invalid_draft', `Step ${i + 1} cannot be proposed. ${result.error.message}`, [
          'Edit it or remove it.',
        ]);
      }
      // A file can also hold an expiration, a delay and whom to ask.
      const { kind, files } = draft.steps[i] as Draft['steps'][number];
      return kind === 'file' ? bytesOf(files[0] as Upload) : JSON.stringify(result.actions);
    });
    const given = (name: string) => (details as Draft['details'])[name]?.trim() || undefined;
    const request = {
      proposer,
      name: details.name ?? '',
      actions,
      description: given('description'),
      expires: given('expires'),
      delay: given('delay'),
      request: given('request') === undefined ? undefined : words(given('request')),
    };
    setShown({ prepared: await client.prepareProposal(request), subject });
  }

  /** It may still land. The draft keeps its name, so that the chain would refuse it a second time. */
  function handOver(sent: PreparedProposal): void {
    update((last) => ({ ...last, details: { name: details.name, ...last.details } }));
    setShown({ prepared: sent, subject, isHandedOver: true });
  }

  return (
    <>
      <Section title="Name and times">
        <Form onSubmit={() => identity && run(() => review(identity.level))}>
          <TextFields
            fields={DETAILS}
            text={details}
            set={(changes) => update((last) => ({ ...last, details: { ...last.details, ...changes } }))}
          />
          {identity ? (
            <button class={prepared ? '' : 'primary'} disabled={isBusy}>
              Review
            </button>
          ) : (
            <button type="button" class="primary" onClick={chooseWallet}>
              Connect a wallet
            </button>
          )}
        </Form>
        {isBusy && <Waiting text="Trying the actions" />}
        {Boolean(error) && <Problem error={error} />}
      </Section>
      {prepared && (
        <Preview
          key={prepared.hash}
          prepared={prepared}
          onSent={(isOnChain) => (isOnChain ? onProposed(prepared) : handOver(prepared))}
        />
      )}
      {prepared && shown?.isHandedOver && <Share prepared={prepared} isOnChain={false} />}
    </>
  );
}

/** Opens the composer for a treasury, and on a form. It then leaves the address, so that a reload does not do that again. */
export function NewPageFor({ account, form }: { account: string; form?: string }): JSX.Element {
  const [[, update], treasuries] = [useDraft(), useTreasuries()];
  useEffect(() => {
    const isName = /^[a-z1-5.]{0,11}[a-z1-5]$/.test(account);
    if (isName) treasuries.change(account, {});
    update((last) => ({
      ...withTreasury(last, isName ? account : last.treasury),
      kind: FORM_KINDS.find((kind) => kind === form) ?? last.kind,
    }));
    location.replace('#/new');
  }, []);
  return <Waiting text="Opening the draft" />;
}

export function NewPage(): JSX.Element {
  const [draft, update, isKept] = useDraft();
  const { all: opened } = useTreasuries();
  const drafted = useDrafted(draft.steps);
  const [proposed, setProposed] = useState<PreparedProposal>();
  const [undo, setUndo] = useState<{ what: string; before: Draft; after: Draft }>();
  useEffect(() => {
    // An empty draft starts with the treasury that was opened last. A saved one is preferred to one that was only viewed.
    const latest = opened.find(({ account, isSaved }) => isSaved || account === draft.treasury) ?? opened[0];
    if (latest && !isStarted(draft)) update((last) => withTreasury(last, latest.account));
  }, []);

  function remove(what: string, change: (last: Draft) => Draft): void {
    const after = change(draft);
    setUndo({ what, before: draft, after });
    update(() => after);
  }
  function onProposed(prepared: PreparedProposal): void {
    // Another tab may have added to the draft meanwhile.
    const isSent = ({ id }: { id: string }) => draft.steps.some((each) => each.id === id);
    update((last) => ({
      ...last,
      steps: last.steps.filter((step) => !isSent(step)),
      details: {},
      notes: [],
    }));
    setProposed(prepared);
  }

  if (proposed) {
    return (
      <>
        <h1>New proposal</h1>
        <Notice mood="good" title="The proposal is on the chain." />
        <Share prepared={proposed} isOnChain />
        <button onClick={() => setProposed(undefined)}>Make another proposal</button>
      </>
    );
  }
  const props = { draft, drafted, update, remove };
  return (
    <>
      <div class="heading">
        <h1>New proposal</h1>
        {(isStarted(draft) || draft.notes.length > 0) && (
          <button
            class="small"
            onClick={() =>
              remove('The draft was discarded.', ({ treasury }) => ({ ...BLANK_DRAFT, treasury }))
            }
          >
            Discard the draft
          </button>
        )}
      </div>
      {!isKept && (
        <Notice
          mood="warning"
          title="The browser could not store this draft. It will be lost if you reload or close the page."
        />
      )}
      {draft.notes.length > 0 && (
        <div class="notice plain">
          <Notes notes={draft.notes} />
        </div>
      )}
      <Section title="What it does">
        <Steps {...props} />
        {undo?.after === draft && (
          <p role="status">
            {undo.what}{' '}
            <button class="small" onClick={() => update(() => undo.before)}>
              Undo
            </button>
          </p>
        )}
        <Composer {...props} />
      </Section>
      <Finish {...props} onProposed={onProposed} />
    </>
  );
}
