// The buttons under a review.
import type { Action } from '@wharfkit/antelope';
import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Review } from '../../index.js';
import { capitalized, differsMaterially, listed, refused, splitLevel } from '../../internal.js';
import { useApp } from '../context.js';
import { Field, Section } from '../parts/basics.js';
import { useAcknowledgement } from '../parts/examination.js';

const TITLES: Record<string, string> = { exec: 'Execute', unapprove: 'Withdraw the approval of' };

/** @param isOther It is not the proposal that was linked, so nothing that furthers it is offered. */
export function Decision({
  review,
  isOther,
  simulate,
  onSent,
}: {
  review: Review;
  isOther: boolean;
  simulate: () => Promise<Review>;
  onSent: () => void;
}): JSX.Element {
  const { client, identity, chooseWallet, act } = useApp();
  const [isClear, acknowledgement] = useAcknowledgement(review);
  const [reason, setReason] = useState('');
  if (!identity) {
    return (
      <Section title="Your decision">
        <button class="primary" onClick={chooseWallet}>
          Connect a wallet
        </button>
      </Section>
    );
  }

  const { level } = identity;
  const { proposer, proposal_name: name, hash, state, approvals } = review;
  const { actor } = splitLevel(level);
  const status = approvals.find((each) => each.level === level)?.status;
  const others = approvals
    .filter((each) => each.level !== level && splitLevel(each.level).actor === actor)
    .map((each) => each.level);
  const mayApprove = !isOther && state !== 'expired' && status !== undefined && status !== 'approved';
  const mayExecute = !isOther && state === 'ready';
  const run =
    (verb: string, done: string, prepare: () => Promise<Action[]> | Action[], ...flags: string[]) =>
    () =>
      act({
        title: `${TITLES[verb] ?? capitalized(verb)} ${name}`,
        done,
        prepare,
        command: [verb, proposer, name, level, ...flags],
      }).then(onSent);

  // The dry run on the screen may be hours old, and an exec carries no hash.
  const checked = (prepare: () => Promise<Action[]> | Action[]) => async () => {
    const fresh = await simulate();
    if (fresh.hash !== hash) {
      throw refused('hash_mismatch', 'The proposal was swapped.', ['Nothing was sent.']);
    }
    if (differsMaterially(review, fresh)) {
      throw refused('review_changed', 'The result has changed since this review was simulated.', [
        'Nothing was sent. Close this, read the updated review, and then decide again.',
      ]);
    }
    return prepare();
  };
  const execution = checked(() => [client.actions.exec(review, level)]);
  const declining = async () => (await client.prepareDecline(review, level, reason)).actions;
  const invalidate = () =>
    act({
      title: `Void every approval of ${actor}`,
      done: `Voided all earlier approvals of ${actor}.`,
      prepare: () => [client.actions.invalidate(level)],
      command: ['invalidate', level],
    }).then(onSent);

  return (
    <Section title={`Your decision, as ${level}`}>
      {!status && (
        <p class="quiet">
          {others.length > 0
            ? `It asks for ${listed(others)}, and not for ${level}. Connect as that level to approve.`
            : `It does not ask for the approval of ${level}.`}
        </p>
      )}
      {(mayApprove || mayExecute) && acknowledgement}
      <div class="buttons">
        {mayApprove && (
          <button
            class="primary"
            disabled={!isClear}
            onClick={run(
              'approve',
              `Approved ${name}.`,
              checked(() => client.prepareApproval(review, level, hash)),
              '--hash',
              hash,
            )}
          >
            Approve
          </button>
        )}
        {mayExecute && (
          <button class="primary" disabled={!isClear} onClick={run('exec', `Executed ${name}.`, execution)}>
            Execute
          </button>
        )}
        {status && status !== 'requested' && (
          <button
            onClick={run('unapprove', `Withdrew the approval of ${name}.`, () => [
              client.actions.unapprove(review, level),
            ])}
          >
            Withdraw approval
          </button>
        )}
        {(actor === proposer || state === 'expired') && (
          <button onClick={run('cancel', `Cancelled ${name}.`, () => [client.actions.cancel(review, level)])}>
            Cancel proposal
          </button>
        )}
      </div>
      {status && state !== 'expired' && (
        <div class="inline-form">
          <Field
            label="Reason for saying no"
            hint="Optional, and public. A no is advice to the others, and no veto."
            value={reason}
            onInput={(event) => setReason(event.currentTarget.value)}
          />
          <button onClick={run('decline', `Declined ${name}.`, declining, `--reason=${reason}`)}>
            Decline
          </button>
        </div>
      )}
      <details>
        <summary>If your key was stolen</summary>
        <p>{`Change the key first. Then void every approval that ${actor} has given, on every proposal.`}</p>
        <button onClick={invalidate}>Invalidate all approvals</button>
      </details>
    </Section>
  );
}
