// The buttons under a review.
import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { Review } from '../../index.js';
import {
  capitalized,
  differsMaterially,
  listed,
  refused,
  requireAgreement,
  splitLevel,
} from '../../internal.js';
import { useApp } from '../core/context.js';
import { Field, Notice, Section } from '../ui/basics.js';
import { useAcknowledgement } from '../examination/examination.js';
import type { Write } from '../core/signing.js';
import { isOfAnother } from './live-review.js';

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
  // The second node must have confirmed the review on the screen, because that is the one the signer has read.
  const isConfirmed = (review.cross_check?.outcome ?? 'agrees') === 'agrees';
  const run =
    (verb: string, done: string, prepare: Write['prepare'], ...flags: string[]) =>
    () =>
      act({
        title: `${TITLES[verb] ?? capitalized(verb)} ${name}`,
        done,
        prepare,
        command: [verb, proposer, name, level, ...flags],
      }).then(onSent);

  const requireSame = (fresh: Review) => {
    if (isOfAnother(review, fresh)) {
      throw refused('hash_mismatch', 'The proposal was swapped.', ['Nothing was sent.']);
    }
  };
  // Only an approval carries the hash. Every other action goes to whichever proposal has the name.
  const unswapped = (prepare: Write['prepare']) => async () => {
    requireSame(await client.review(review, { previous: review, isQuick: true }));
    return prepare();
  };
  // The dry run on the screen may be hours old.
  const checked = (prepare: Write['prepare']) => async () => {
    const fresh = await simulate();
    requireSame(fresh);
    requireAgreement(fresh.cross_check);
    if (differsMaterially(review, fresh)) {
      throw refused('review_changed', 'The result has changed since this review was simulated.', [
        'Nothing was sent. Close this, read the updated review, and then decide again.',
      ]);
    }
    return prepare();
  };
  const execution = checked(() => [client.actions.exec(review, level)]);
  const withdrawn = `Withdrew the approval of ${name}.`;
  const declining = unswapped(async () => {
    const vote = await client.prepareDecline(review, level, reason);
    return vote.notes.length > 0 ? { ...vote, done: withdrawn } : vote;
  });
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
      {(mayApprove || mayExecute) && !isConfirmed && (
        <Notice mood="warning" title="The second node has not confirmed this review, so it may be false.">
          <p>You cannot approve or execute it yet. Press Simulate again above, and read the new review.</p>
        </Notice>
      )}
      {(mayApprove || mayExecute) && isConfirmed && acknowledgement}
      <div class="buttons">
        {mayApprove && (
          <button
            class="primary"
            disabled={!isClear || !isConfirmed}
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
          <button
            class="primary"
            disabled={!isClear || !isConfirmed}
            onClick={run('exec', `Executed ${name}.`, execution)}
          >
            Execute
          </button>
        )}
        {status && status !== 'requested' && (
          <button
            onClick={run(
              'unapprove',
              withdrawn,
              unswapped(() => [client.actions.unapprove(review, level)]),
            )}
          >
            Withdraw approval
          </button>
        )}
        {(actor === proposer || state === 'expired') && (
          <button
            onClick={run(
              'cancel',
              `Cancelled ${name}.`,
              unswapped(() => [client.actions.cancel(review, level)]),
            )}
          >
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
