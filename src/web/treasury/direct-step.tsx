// A setup step that the account signs directly, without a proposal.
import { useState } from 'preact/hooks';
import type { ComponentChildren, JSX } from 'preact';
import type { Draft, DraftRequest, PreparedSend } from '../../index.js';
import { refused } from '../../internal.js';
import { useApp, useTask } from '../core/context.js';
import { EffectsAndActions, DryRunFact, Findings, useAcknowledgement } from '../examination/examination.js';
import { Form, Messages, Problem, Waiting } from '../ui/basics.js';

interface Props {
  title: string;
  request: DraftRequest;
  /** The permissions that may sign this step. */
  signers: string[];
  children: ComponentChildren;
  onSent(): void;
}

interface Reviewed {
  draft: Draft;
  review: PreparedSend;
}

function Send({ title, request, onSent, draft, review }: Props & Reviewed): JSX.Element {
  const { client, requestSignature } = useApp();
  const [isAcknowledged, acknowledgement] = useAcknowledgement(review);
  async function prepare() {
    const fresh = await client.draft(request);
    if (fresh.file === draft.file && String(fresh.notes) === String(draft.notes)) return fresh.actions;
    throw refused('review_changed', "The account's permissions have changed since this review.", [
      'Nothing was sent. Close this dialog, and press "Review this step" again.',
    ]);
  }
  const send = () =>
    requestSignature({
      title,
      done: 'The permission was changed.',
      prepare,
      command: ['send', 'setup.json'],
      file: 'setup.json',
    });
  return (
    <>
      <div class="verdict">
        <Messages messages={draft.messages} />
        <dl>
          <DryRunFact {...review} />
        </dl>
      </div>
      <Findings {...review} />
      {review.findings.some(({ code }) => code === 'takeover') && (
        <p>
          This step is meant to let the new signers act without the current key, so a finding about that is
          expected. Check that the signers' names are correct.
        </p>
      )}
      <EffectsAndActions {...review} />
      {acknowledgement}
      <p>
        <button class="primary" disabled={!isAcknowledged} onClick={() => send().then(onSent)}>
          Sign and send
        </button>
      </p>
    </>
  );
}

export function DirectStep(props: Props): JSX.Element {
  const { request, signers, children } = props;
  const { client, identity, chooseWallet, setup } = useApp();
  const { isBusy, error, run } = useTask();
  const [shown, setShown] = useState<Reviewed & { subject: string }>();
  const maySign = identity && signers.includes(identity.level);
  const subject = JSON.stringify([request, identity?.level]);
  async function review(): Promise<void> {
    setShown(undefined);
    const draft = await client.draft(request);
    setShown({ draft, review: await client.prepareSend(draft.actions), subject });
  }
  return (
    <>
      <Form onSubmit={() => maySign && run(review)}>
        {children}
        {maySign ? (
          <p>
            <button class={shown?.subject === subject ? '' : 'primary'} disabled={isBusy}>
              Review this step
            </button>
          </p>
        ) : (
          <p>
            {`Only ${signers.join(' or ')} can sign this step. `}
            {setup.served?.signers ? (
              'Choose that permission under "Act as" at the top.'
            ) : (
              <button type="button" onClick={chooseWallet}>{`Connect as ${signers[0]}`}</button>
            )}
          </p>
        )}
      </Form>
      {isBusy && <Waiting text="Simulating the actions" />}
      {Boolean(error) && <Problem error={error} />}
      {shown?.subject === subject && <Send {...props} {...shown} />}
    </>
  );
}
