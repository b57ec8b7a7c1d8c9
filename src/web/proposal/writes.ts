// The transactions that a signer can send about one proposal, each with the check that comes before the wallet opens.
import type { MsigClient, Review } from '../../index.js';
import { differsMaterially, refused, requireAgreement, splitLevel } from '../../internal.js';
import type { Write } from '../core/signing.js';
import { isOfAnother } from './live-review.js';

export function writesFor(
  client: MsigClient,
  review: Review,
  level: string,
  simulate: () => Promise<Review>,
) {
  const { proposer, proposal_name: name, hash } = review;
  const { actor } = splitLevel(level);
  const command = (verb: string, ...flags: string[]) => [verb, proposer, name, level, ...flags];

  function requireSame(fresh: Review): void {
    if (isOfAnother(review, fresh)) {
      throw refused('hash_mismatch', 'The proposal was swapped.', ['Nothing was sent.']);
    }
  }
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
  const withdrawn = `Withdrew the approval of ${name}.`;

  return {
    approve: {
      title: `Approve ${name}`,
      done: `Approved ${name}.`,
      prepare: checked(() => client.prepareApproval(review, level, hash)),
      command: command('approve', '--hash', hash),
    },
    approveAndExecute: {
      title: `Approve and execute ${name}`,
      done: `Approved and executed ${name}.`,
      prepare: checked(async () => {
        const { actions, notes } = await client.prepareExecAfter(review, level);
        if (actions.length > 0) return [...(await client.prepareApproval(review, level, hash)), ...actions];
        throw refused('review_changed', 'Your approval is no longer enough to execute this proposal.', [
          ...notes,
          'Nothing was sent. You can still approve it.',
        ]);
      }),
      command: command('approve', '--hash', hash, '--exec'),
    },
    execute: {
      title: `Execute ${name}`,
      done: `Executed ${name}.`,
      prepare: checked(() => [client.actions.exec(review, level)]),
      command: command('exec'),
    },
    withdraw: {
      title: `Withdraw the approval of ${name}`,
      done: withdrawn,
      prepare: unswapped(() => [client.actions.unapprove(review, level)]),
      command: command('unapprove'),
    },
    cancel: {
      title: `Cancel ${name}`,
      done: `Cancelled ${name}.`,
      prepare: unswapped(() => [client.actions.cancel(review, level)]),
      command: command('cancel'),
    },
    decline: (reason: string): Write => ({
      title: `Decline ${name}`,
      done: `Declined ${name}.`,
      prepare: unswapped(async () => {
        const vote = await client.prepareDecline(review, level, reason);
        return vote.notes.length > 0 ? { ...vote, done: withdrawn } : vote;
      }),
      command: command('decline', `--reason=${reason}`),
    }),
    invalidate: {
      title: `Void every approval of ${actor}`,
      done: `Voided all earlier approvals of ${actor}.`,
      prepare: () => [client.actions.invalidate(level)],
      command: ['invalidate', level],
    },
  };
}
