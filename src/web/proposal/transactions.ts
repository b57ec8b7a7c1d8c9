// The transactions that a signer can send for one proposal. Each includes the check that runs before the wallet opens.
import type { MsigClient, Review } from '../../index.js';
import { differsMaterially, refused, requireAgreement, splitLevel } from '../../internal.js';
import type { TransactionPlan } from '../core/signing.js';
import { isDifferentProposal } from './live-review.js';

export function transactionsFor(
  client: MsigClient,
  review: Review,
  level: string,
  simulate: () => Promise<Review>,
) {
  const { proposer, proposal_name: name, hash } = review;
  const { actor } = splitLevel(level);
  const command = (verb: string, ...flags: string[]) => [verb, proposer, name, level, ...flags];

  function requireNotReplaced(fresh: Review): void {
    if (isDifferentProposal(review, fresh)) {
      throw refused('hash_mismatch', 'The proposal was replaced by a new proposal with the same name.', [
        'Nothing was sent. Close this dialog, and review the new proposal before you decide.',
      ]);
    }
  }
  // Only an approval includes the hash. Every other action applies to whichever proposal has the name.
  const ifNotReplaced = (prepare: TransactionPlan['prepare']) => async () => {
    requireNotReplaced(await client.review(review, { previous: review, isQuick: true }));
    return prepare();
  };
  // The dry run on the screen may be hours old.
  const ifUnchanged = (prepare: TransactionPlan['prepare']) => async () => {
    const fresh = await simulate();
    requireNotReplaced(fresh);
    requireAgreement(fresh.cross_check);
    if (differsMaterially(review, fresh)) {
      throw refused('review_changed', 'The result has changed since the dry run that you read.', [
        'Nothing was sent. Close this dialog, read the updated review, and then decide again.',
      ]);
    }
    return prepare();
  };
  const withdrawn = `Withdrew the approval of ${name}.`;

  return {
    approve: {
      title: `Approve ${name}`,
      done: `Approved ${name}.`,
      prepare: ifUnchanged(() => client.prepareApproval(review, level, hash)),
      command: command('approve', '--hash', hash),
    },
    approveAndExecute: {
      title: `Approve and execute ${name}`,
      done: `Approved and executed ${name}.`,
      prepare: ifUnchanged(async () => {
        const { actions, notes } = await client.prepareExecAfter(review, level);
        if (actions.length > 0) return [...(await client.prepareApproval(review, level, hash)), ...actions];
        throw refused('review_changed', 'Your approval is no longer enough to execute this proposal.', [
          ...notes,
          'Nothing was sent. You can still approve the proposal without executing it.',
        ]);
      }),
      command: command('approve', '--hash', hash, '--exec'),
    },
    execute: {
      title: `Execute ${name}`,
      done: `Executed ${name}.`,
      prepare: ifUnchanged(() => [client.actions.exec(review, level)]),
      command: command('exec'),
    },
    withdraw: {
      title: `Withdraw the approval of ${name}`,
      done: withdrawn,
      prepare: ifNotReplaced(() => [client.actions.unapprove(review, level)]),
      command: command('unapprove'),
    },
    cancel: {
      title: `Cancel ${name}`,
      done: `Cancelled ${name}.`,
      prepare: ifNotReplaced(() => [client.actions.cancel(review, level)]),
      command: command('cancel'),
    },
    decline: (reason: string): TransactionPlan => ({
      title: `Decline ${name}`,
      done: `Declined ${name}.`,
      prepare: ifNotReplaced(async () => {
        const vote = await client.prepareDecline(review, level, reason);
        return vote.notes.length > 0 ? { ...vote, done: withdrawn } : vote;
      }),
      command: command('decline', `--reason=${reason}`),
    }),
    invalidate: {
      title: `Invalidate all approvals by ${actor}`,
      done: `Invalidated all earlier approvals by ${actor}.`,
      prepare: () => [client.actions.invalidate(level)],
      command: ['invalidate', level],
    },
  };
}
