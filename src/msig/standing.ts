// The contract's one rule, worked out off chain, so that it also holds for a contract without `status`.
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import type { Tally } from '../antelope/authority/weigh.js';
import { isExpired } from '../antelope/time.js';
import { authorityCheck } from '../chain/directory.js';
import type { ApprovalsRow } from './rows.js';
import type { Dialect, Proposal, Store } from './store.js';

export type State = 'pending' | 'waiting' | 'ready' | 'expired';

type Approval = ApprovalsRow['provided'][number];

/** A proposal's levels, each in one place. */
export interface Ballot {
  /** Oldest first. */
  counting: Approval[];
  invalidated: Approval[];
  outstanding: Level[];
  /** Those of the outstanding that have said no, or withdrawn. */
  declined: Level[];
}

export interface Standing extends Ballot {
  /** The account of the multisig contract. */
  contract: string;
  state: State;
  /** In milliseconds, while waiting or ready. */
  earliestExecTime?: number;
  /** In seconds. */
  delay: number;
  check: AuthorityCheck;
  /** Why the contract will never run it, whoever approves. */
  defect?: string;
  /** Why the weights, and so the state, may not be the chain's. */
  doubt?: string;
}

export function sortBallot(
  row: ApprovalsRow | undefined,
  invalidations: ReadonlyMap<string, number>,
): Ballot {
  const provided = row?.provided ?? [];
  const counts = ({ level, time }: Approval) => time > (invalidations.get(splitLevel(level).actor) ?? 0);
  // eosio.msig could list a level twice.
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

function defectOf({ transaction, approvals }: Proposal, dialect: Dialect): string | undefined {
  if (approvals.isOld && dialect === 'cyber.msig') return 'It has the 2018 format.';
  if (!transaction) return 'Its transaction is malformed.';
  return transaction.context_free_actions.length > 0 ? 'It has context-free actions.' : undefined;
}

type Verdict = Pick<Standing, 'state' | 'earliestExecTime'>;

function judge(
  counting: Approval[],
  delay: number,
  now: number,
  suffices: (count: number) => boolean,
): Verdict {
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

/** The reference eosio.msig goes by the time that it stored. The older one starts the delay at exec. */
function judgeAsStock(
  store: Store,
  { storedExecTime: stored }: Proposal,
  delay: number,
  now: number,
): Verdict {
  if (stored !== undefined) return { state: stored <= now ? 'ready' : 'waiting', earliestExecTime: stored };
  return { state: delay === 0 || store.dialect === 'deferred' ? 'ready' : 'pending' };
}

/** @param budget The most accounts to look up. */
export async function standingOf(store: Store, proposal: Proposal, budget?: number): Promise<Standing> {
  const [{ now }, invalidations, check] = await Promise.all([
    store.view.info(),
    store.invalidations(),
    authorityCheck(store.view, proposal.transaction?.actions ?? [], budget),
  ]);
  const ballot = sortBallot(proposal.approvals, invalidations);
  const delay = Number(proposal.transaction?.delay_sec ?? 0);
  const doubt = proposal.isAmbiguous ? 'the chain and the contract read its bytes differently' : check.doubt;
  const known = {
    ...ballot,
    contract: store.contract,
    delay,
    check,
    doubt,
    defect: defectOf(proposal, store.dialect),
  };
  const suffices = (count: number) =>
    count > 0 &&
    check.accepts({ levels: new Set(ballot.counting.slice(0, count).map(({ level }) => level)), delay });

  if (isExpired(proposal.expiration, now)) return { ...known, state: 'expired' };
  if (known.defect) return { ...known, state: 'pending' };
  if (store.dialect === 'cyber.msig') return { ...known, ...judge(ballot.counting, delay, now, suffices) };
  return {
    ...known,
    ...(suffices(ballot.counting.length) ? judgeAsStock(store, proposal, delay, now) : { state: 'pending' }),
  };
}

/** One for each declared permission, by the approvals that count. */
export function talliesOf({ check, counting, delay }: Standing): Tally[] {
  return check.tallies({ levels: new Set(counting.map(({ level }) => level)), delay });
}
