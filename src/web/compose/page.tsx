import { useEffect, useState } from 'preact/hooks';
import type { JSX } from 'preact';
import { useTreasuries } from '../core/treasuries.js';
import { Notes, Notice, Section, Waiting } from '../ui/basics.js';
import { Composer, unaddedForms, withTreasury } from './composer.js';
import { BLANK_DRAFT, FORM_KINDS, useDraft } from './draft.js';
import type { Draft, Sent } from './draft.js';
import { useDrafted } from './drafted.js';
import { Finish } from './finish.js';
import { Share } from './preview.js';
import { Steps } from './steps.js';

const isStarted = (draft: Draft): boolean =>
  draft.steps.length + unaddedForms(draft).length > 0 || Object.values(draft.details).some(Boolean);

/**
 * Opens the composer with a treasury and a form selected. It then changes the address, so that a reload does
 * not select them again.
 */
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
  const [draft, update, isStored] = useDraft();
  const { all: opened } = useTreasuries();
  const drafted = useDrafted(draft.steps);
  const [proposed, setProposed] = useState<Sent>();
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
  function onProposed(sent: Sent): void {
    update(({ steps: all, details, notes, plainNotes, ...last }) => {
      // Steps may have been added since, and the notes and the delay may belong to those steps.
      const steps = all.filter(({ id }) => !sent.steps.includes(id));
      const kept =
        steps.length > 0
          ? { notes, plainNotes, details: { delay: details.delay ?? '' } }
          : { notes: [], plainNotes: [], details: {} };
      const editing = steps.some(({ id }) => id === last.editing?.id) ? last.editing : undefined;
      return { ...last, ...kept, steps, editing, sent: undefined };
    });
    setProposed(sent);
  }

  if (proposed) {
    return (
      <>
        <h1>New proposal</h1>
        <Notice tone="good" title="The proposal is on the chain." />
        <Share proposed={proposed} isOnChain />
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
      {!isStored && (
        <Notice
          tone="warning"
          title="The browser could not store this draft. It will be lost if you reload or close the page."
        />
      )}
      {draft.notes.length > 0 && (
        <div class="notice plain">
          <Notes notes={draft.notes} isWarning={(note) => !draft.plainNotes.includes(note)} />
        </div>
      )}
      <Section title="Steps">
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
