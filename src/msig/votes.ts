// Builds the actions that approve or decline. They depend on the kind of contract and on the proposal's state.
import type { Action, Checksum256Type } from '@wharfkit/antelope';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { refused } from '../antelope/errors.js';
import { authorityCheck } from '../chain/directory.js';
import { approvedHash, MsigActions } from './actions.js';
import type { ProposalId } from './actions.js';
import { hashOf } from './rows.js';
import { groupApprovals, proposalStatusOf } from './status.js';
import type { ProposalStatus } from './status.js';
import type { Proposal, Store } from './store.js';

/** Actions that are ready to send, with notes for their signer. */
export interface Vote {
  /** The actions to send. If the list is empty, `notes` says why. */
  actions: Action[];
  /** Sentences to show to the signer. */
  notes: string[];
}

export function otherHashAdvice(hash: string): string[] {
  return [
    `The proposal was replaced, or the hash belongs to a different proposal. The proposal's hash is now ${hash}.`,
    'Nothing was approved. Review the proposal again before you approve.',
  ];
}

export function ignoredHashWords({ contract }: Store): string {
  return `${contract} is an old contract that ignores the hash in an approval. The proposer can replace this proposal with a different one of the same name just before your approval arrives. Your approval would then count for the new proposal. Approve only if you trust the proposer, and review the proposal again after you have approved.`;
}

/** Returns the `approve` action. On a stock eosio.msig, an invalidated approval must be withdrawn first. */
export async function approvalActions(
  store: Store,
  id: ProposalId,
  level: Level,
  hash: Checksum256Type,
): Promise<Action[]> {
  const actions = new MsigActions(store.contract);
  const approve = actions.approve(id, level, hash);
  if (!store.checksHash) {
    // The contract will not compare the hash, so we compare it just before sending.
    const stored = hashOf(await store.proposal(id));
    if (stored !== approvedHash(approve)) {
      throw refused('hash_mismatch', 'hash mismatch', otherHashAdvice(stored));
    }
  }
  if (store.variant === 'cyber.msig') return [approve];
  const [[row], invalidations] = await Promise.all([
    store.approvalsRows(id.proposer, id.proposal_name),
    store.invalidations(),
  ]);
  const isInvalidated = groupApprovals(row, invalidations).invalidated.some((each) => each.level === level);
  return isInvalidated ? [actions.unapprove(id, level), approve] : [approve];
}

/** The state that the proposal would have if these permissions approved it now. */
export async function statusAfterApproval(
  store: Store,
  proposal: Proposal,
  levels: readonly Level[],
): Promise<ProposalStatus> {
  const [{ now }, invalidations] = await Promise.all([store.view.info(), store.invalidations()]);
  const provided = [
    ...proposal.approvals.provided.filter(({ level }) => !levels.includes(level)),
    ...levels.map((level) => ({
      level,
      time: Math.max(now, (invalidations.get(splitLevel(level).actor) ?? 0) + 1),
    })),
  ];
  return proposalStatusOf(store, { ...proposal, approvals: { ...proposal.approvals, provided } });
}

/** Returns the `exec` that can follow this permission's approval in the same transaction, or a note on why it cannot. */
export async function execAfter(store: Store, id: ProposalId, level: Level): Promise<Vote> {
  const exec = new MsigActions(store.contract).exec(id, level);
  const [status, { problem: authProblem }] = await Promise.all([
    statusAfterApproval(store, await store.proposal(id), [level]),
    authorityCheck(store.view, [exec]),
  ]);
  const withoutExec = (reason: string) => ({
    actions: [],
    notes: [`The proposal is not executed with this approval. ${reason}.`],
  });
  if (status.doubt) return withoutExec(`Cannot tell whether it is ready, because ${status.doubt}`);
  if (status.state !== 'ready') {
    return withoutExec(
      status.state === 'pending' && status.delay === 0 ? 'It needs more approvals' : 'It is not ready yet',
    );
  }
  return authProblem
    ? withoutExec(`It is ready, but ${authProblem.message}`)
    : { actions: [exec], notes: [] };
}

/** Returns a decline. If the contract cannot record one, returns an action that only withdraws the approval. */
export async function declineActions(
  store: Store,
  id: ProposalId,
  level: Level,
  reason?: string,
): Promise<Vote> {
  const { contract } = store;
  const actions = new MsigActions(contract);
  const decline = actions.decline(id, level, reason);
  if (store.extras.declines) return { actions: [decline], notes: [] };

  const { approvals } = await store.proposal(id);
  if (!approvals.provided.some((each) => each.level === level)) {
    throw refused(
      'not_approved',
      `${contract} cannot record a decline, and ${level} has no approval to withdraw.`,
      ['Leave the proposal unapproved, and tell the other signers yourself.'],
    );
  }
  const notes = [
    `${contract} cannot record a decline${reason ? ' or a reason' : ''}, so this only withdraws the approval. Tell the other signers yourself.`,
  ];
  return { actions: [actions.unapprove(id, level)], notes };
}
