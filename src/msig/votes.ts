// The actions for a signer's yes or no, which depend on the contract and on how the proposal stands.
import type { Action, Checksum256Type } from '@wharfkit/antelope';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { refused } from '../antelope/errors.js';
import { authorityCheck } from '../chain/directory.js';
import { approvedHash, MsigActions } from './actions.js';
import type { ProposalId } from './actions.js';
import { hashOf } from './rows.js';
import { sortBallot, standingOf } from './standing.js';
import type { Standing } from './standing.js';
import type { Proposal, Store } from './store.js';

/** Actions, and what their signer should know of them. */
export interface Vote {
  actions: Action[];
  notes: string[];
}

export function otherHashAdvice(hash: string): string[] {
  return [
    `The proposal changed, or the hash is of another one. Its hash is now ${hash}.`,
    'Nothing was approved. Review it again before you approve.',
  ];
}

export function ignoredHashWords({ contract }: Store): string {
  return `${contract} is an old contract that ignores the hash in an approval. The proposer can replace this proposal with another of the same name just before your approval arrives. Your approval would then count for the new one. Approve only if you trust the proposer, and review the proposal again after you have approved.`;
}

/** A stock eosio.msig demands that an invalidated approval be withdrawn first. */
export async function approval(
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
  if (store.dialect === 'cyber.msig') return [approve];
  const [[row], invalidations] = await Promise.all([
    store.approvalsRows(id.proposer, id.proposal_name),
    store.invalidations(),
  ]);
  const isVoid = sortBallot(row, invalidations).invalidated.some((each) => each.level === level);
  return isVoid ? [actions.unapprove(id, level), approve] : [approve];
}

/** How the proposal would stand if these permissions approved it now. */
export async function standingAfter(
  store: Store,
  proposal: Proposal,
  levels: readonly Level[],
): Promise<Standing> {
  const [{ now }, invalidations] = await Promise.all([store.view.info(), store.invalidations()]);
  const provided = [
    ...proposal.approvals.provided.filter(({ level }) => !levels.includes(level)),
    ...levels.map((level) => ({
      level,
      time: Math.max(now, (invalidations.get(splitLevel(level).actor) ?? 0) + 1),
    })),
  ];
  return standingOf(store, { ...proposal, approvals: { ...proposal.approvals, provided } });
}

/** The `exec` that can follow the level's approval in one transaction, or why none can. */
export async function execAfter(store: Store, id: ProposalId, level: Level): Promise<Vote> {
  const exec = new MsigActions(store.contract).exec(id, level);
  const [standing, { flaw }] = await Promise.all([
    standingAfter(store, await store.proposal(id), [level]),
    authorityCheck(store.view, [exec]),
  ]);
  const without = (cause: string) => ({ actions: [], notes: [`It is not executed: ${cause}.`] });
  if (standing.doubt) return without(`whether it is ready cannot be told, as ${standing.doubt}`);
  if (standing.state !== 'ready') {
    return without(
      standing.state === 'pending' && standing.delay === 0
        ? 'it needs more approvals'
        : 'it is not ready yet',
    );
  }
  return flaw ? without(`it is ready, but ${flaw.message}`) : { actions: [exec], notes: [] };
}

export async function refusal(store: Store, id: ProposalId, level: Level, reason?: string): Promise<Vote> {
  const { contract } = store;
  const actions = new MsigActions(contract);
  const decline = actions.decline(id, level, reason);
  if (store.extras.declines) return { actions: [decline], notes: [] };

  const { approvals } = await store.proposal(id);
  if (!approvals.provided.some((each) => each.level === level)) {
    throw refused(
      'not_approved',
      `${contract} cannot record a decline, and ${level} has no approval to withdraw.`,
      [
        'Its unapprove takes no reason, as in a stock eosio.msig. Leave the proposal unapproved, and tell the others.',
      ],
    );
  }
  const notes = [
    `${contract} cannot record a decline${reason ? ' or a reason' : ''}, so this only withdraws the approval. Tell the other signers yourself.`,
  ];
  return { actions: [actions.unapprove(id, level)], notes };
}
