// Works out a proposal's state by the contract's rules. It does so off chain, because eosio.msig has no `status` action.
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import type { Tally } from '../antelope/authority/tally.js';
import { isExpired } from '../antelope/time.js';
import { authorityCheck } from '../chain/directory.js';
import type { ApprovalsRow } from './rows.js';
import type { ContractVariant, Proposal, Store } from './store.js';

/**
 * The state of a stored proposal.
 * - `pending`: it does not have enough approvals, or cannot be executed for a different reason.
 * - `waiting`: it has enough approvals, but its delay has not ended.
 * - `ready`: it has enough approvals and any delay has ended. Its actions may still fail when it is executed.
 * - `expired`: it can no longer be executed, and anyone may cancel it.
 */
export type State = 'pending' | 'waiting' | 'ready' | 'expired';

type Approval = ApprovalsRow['provided'][number];

/** A proposal's requested permissions. Each is in exactly one of `counting`, `invalidated` and `outstanding`. */
export interface ApprovalGroups {
  /** The approvals that still count, oldest first. */
  counting: Approval[];
  /** The approvals that no longer count, because the account has since sent `invalidate`. */
  invalidated: Approval[];
  /** The permissions that have not approved. */
  outstanding: Level[];
  /** The outstanding permissions that have declined or withdrawn. */
  declined: Level[];
}

export interface ProposalStatus extends ApprovalGroups {
  /** The account of the multisig contract. */
  contract: string;
  state: State;
  /** In milliseconds. It is present only while the proposal is waiting or ready. */
  earliestExecTime?: number;
  /** In seconds. */
  delay: number;
  check: AuthorityCheck;
  /** A sentence that says why the contract will never execute the proposal, whoever approves. */
  defect?: string;
  /** A clause that says why the chain may count different weights, and so give a different state. */
  doubt?: string;
}

export function groupApprovals(
  row: ApprovalsRow | undefined,
  invalidations: ReadonlyMap<string, number>,
): ApprovalGroups {
  const provided = row?.provided ?? [];
  const counts = ({ level, time }: Approval) => time > (invalidations.get(splitLevel(level).actor) ?? 0);
  // eosio.msig can list a permission twice.
  const seen = new Set<Level>();
  const isNew = (level: Level) => !seen.has(level) && Boolean(seen.add(level));
  const counting = provided
    .filter((each) => counts(each) && isNew(each.level))
    .sort((a, b) => a.time - b.time);
  const invalidated = provided.filter((each) => isNew(each.level));
  const outstanding = (row?.requested ?? []).filter(isNew);
  const declined = new Set(row?.declined);
  return { counting, invalidated, outstanding, declined: outstanding.filter((level) => declined.has(level)) };
}

function defectOf({ transaction, approvals }: Proposal, variant: ContractVariant): string | undefined {
  if (approvals.isOld && variant === 'cyber.msig') {
    return 'The proposal has the 2018 format, which this contract cannot execute.';
  }
  if (!transaction) return "The proposal's transaction is malformed.";
  return transaction.context_free_actions.length > 0
    ? 'The proposal has context-free actions, which the contract cannot execute.'
    : undefined;
}

type StateAndTime = Pick<ProposalStatus, 'state' | 'earliestExecTime'>;

/** In cyber.msig the delay starts at the approval that met the threshold. A binary search finds that approval. */
function cyberMsigState(
  counting: Approval[],
  delay: number,
  now: number,
  suffices: (count: number) => boolean,
): StateAndTime {
  const matured = counting.filter(({ time }) => delay === 0 || time + delay * 1000 <= now).length;
  const isReady = suffices(matured);
  if (!isReady && !suffices(counting.length)) return { state: 'pending' };
  let [tooFew, enough] = isReady ? [0, matured] : [matured, counting.length];
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    if (suffices(middle)) enough = middle;
    else tooFew = middle;
  }
  const completed = (counting[enough - 1] as Approval).time;
  return { state: isReady ? 'ready' : 'waiting', earliestExecTime: completed + delay * 1000 };
}

/** The reference eosio.msig uses the execution time that it stored. The older version starts the delay at `exec`. */
function eosioMsigState(
  store: Store,
  { storedExecTime: stored }: Proposal,
  delay: number,
  now: number,
): StateAndTime {
  if (stored !== undefined) return { state: stored <= now ? 'ready' : 'waiting', earliestExecTime: stored };
  return { state: delay === 0 || store.variant === 'deferred' ? 'ready' : 'pending' };
}

/** @param budget The most accounts to look up. */
export async function proposalStatusOf(
  store: Store,
  proposal: Proposal,
  budget?: number,
): Promise<ProposalStatus> {
  const [{ now }, invalidations, check] = await Promise.all([
    store.view.info(),
    store.invalidations(),
    authorityCheck(store.view, proposal.transaction?.actions ?? [], budget),
  ]);
  const groups = groupApprovals(proposal.approvals, invalidations);
  const delay = Number(proposal.transaction?.delay_sec ?? 0);
  const doubt = proposal.isAmbiguous
    ? "the chain and the contract read the proposal's bytes differently"
    : check.doubt;
  const known = {
    ...groups,
    contract: store.contract,
    delay,
    check,
    doubt,
    defect: defectOf(proposal, store.variant),
  };
  const suffices = (count: number) =>
    count > 0 &&
    check.accepts({ levels: new Set(groups.counting.slice(0, count).map(({ level }) => level)), delay });

  if (isExpired(proposal.expiration, now)) return { ...known, state: 'expired' };
  if (known.defect) return { ...known, state: 'pending' };
  if (store.variant === 'cyber.msig') {
    return { ...known, ...cyberMsigState(groups.counting, delay, now, suffices) };
  }
  return {
    ...known,
    ...(suffices(groups.counting.length)
      ? eosioMsigState(store, proposal, delay, now)
      : { state: 'pending' }),
  };
}

/** Returns one tally for each declared permission, from the approvals that still count. */
export function talliesOf({ check, counting, delay }: ProposalStatus): Tally[] {
  return check.tallies({ levels: new Set(counting.map(({ level }) => level)), delay });
}
