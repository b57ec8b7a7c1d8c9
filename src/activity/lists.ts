import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { formatTime, isExpired } from '../antelope/time.js';
import { insist } from '../chain/insist.js';
import { fellowMembers } from '../chain/neighbours.js';
import type { ProposalId } from '../msig/actions.js';
import { isRejected, openLevels } from '../msig/approvers.js';
import { progressOf } from '../msig/progress.js';
import type { ApprovalsRow, ProposalRow } from '../msig/rows.js';
import { sortBallot, standingOf, talliesOf } from '../msig/standing.js';
import type { Ballot, Standing, State } from '../msig/standing.js';
import type { Store } from '../msig/store.js';

/** One line of a list. The counts are those of the contract's `status`. */
export interface Summary extends ProposalId {
  state: State;
  expiration: string;
  description: string;
  approved: number;
  invalidated: number;
  outstanding: number;
  /** The outstanding levels that have said no, or withdrawn. */
  declined: Level[];
  /** The permissions that its actions declare. */
  declared: Level[];
  /** The other requested levels cannot pass it. */
  rejected: boolean;
  /** At the permission that decides. Null if it was not weighed. */
  weight: number | null;
  threshold: number | null;
  /** Why its approvals were not weighed in full. Its `state` is then a guess, unless it is `expired`. */
  unweighed?: string;
}

export interface InboxEntry extends Summary {
  /** The account's levels whose approval is still asked for. */
  levels: Level[];
}

/** Called as each proposer's proposals have been read. */
export type Progress = (done: number, total: number) => void;

export const SCAN_WIDTH = 8;
// A stranger's permission can have thousands of members.
export const LOOK_UPS_PER_PROPOSAL = 100;
const PULSES = 3;

/** A few proposers at a time, so that memory does not grow with the chain. The order is the proposers'. */
async function scan<T>(
  { view }: Store,
  proposers: string[],
  read: (proposer: string) => Promise<T[]>,
  progress?: Progress,
  first: ReadonlySet<string> = new Set(),
): Promise<T[]> {
  const results = new Map<string, T[]>();
  const queue = proposers.toSorted((a, b) => Number(first.has(b)) - Number(first.has(a))).values();
  const work = async () => {
    for (const proposer of queue) {
      results.set(proposer, await read(proposer));
      progress?.(results.size, proposers.length);
    }
  };
  try {
    await Promise.all([view.info(), ...Array.from({ length: SCAN_WIDTH }, work)]);
  } catch (error) {
    view.abandon(error);
    throw error;
  }
  const found = proposers.flatMap((proposer) => results.get(proposer) ?? []);
  // Nothing at all is what a back end that lags would show. If there is one, this draws the warning.
  for (let i = 0; found.length === 0 && i < PULSES && !view.lagWarning; i++) await view.freshInfo();
  return found;
}

function weighed(standing: Standing): Pick<Summary, 'weight' | 'threshold' | 'rejected' | 'declared'> {
  const progress = standing.doubt ? undefined : progressOf(talliesOf(standing));
  return {
    weight: progress?.weight ?? null,
    threshold: progress?.threshold ?? null,
    rejected: isRejected(standing),
    declared: standing.check.declared,
  };
}

/** Empty if the proposal has just ended. One that cannot be read is marked, and stops nothing. */
async function summarize(
  store: Store,
  proposer: string,
  row: ProposalRow,
  approvals?: ApprovalsRow,
): Promise<Summary[]> {
  const summary = (
    state: State,
    { counting, invalidated, outstanding, declined }: Ballot,
    unweighed?: string,
  ) => ({
    proposer,
    proposal_name: row.name,
    state,
    expiration: formatTime(row.expiration),
    description: row.description,
    approved: counting.length,
    invalidated: invalidated.length,
    outstanding: outstanding.length,
    declined,
    ...(unweighed && state !== 'expired' ? { unweighed } : {}),
  });
  try {
    const proposal = await store.complete(proposer, row, approvals);
    if (!proposal) return [];
    const standing = await standingOf(store, proposal, LOOK_UPS_PER_PROPOSAL);
    return [{ ...summary(standing.state, standing, standing.doubt), ...weighed(standing) }];
  } catch (error) {
    // These throw in turn if it is the node that has failed, and not this proposal.
    const [{ now }, invalidations] = await Promise.all([store.view.freshInfo(), store.invalidations()]);
    const state = isExpired(row.expiration, now) ? 'expired' : 'pending';
    const known = summary(
      state,
      sortBallot(approvals, invalidations),
      `it is unreadable: ${(error as Error).message}`,
    );
    return [{ ...known, weight: null, threshold: null, rejected: false, declared: [] }];
  }
}

export async function listProposals(store: Store, only?: string, progress?: Progress): Promise<Summary[]> {
  const read = async (proposer: string) => {
    const [rows, approvals] = await Promise.all([
      store.proposalRows(proposer),
      store.approvalsRows(proposer),
    ]);
    const byName = new Map(approvals.map((row) => [row.name, row]));
    const listed = new Set(rows.map(({ name }) => name));
    // The two pages may have come from different back ends.
    const late = approvals
      .filter(({ name }) => !listed.has(name))
      .map(({ name }) => store.proposalRow({ proposer, proposal_name: name }));
    const all = [...rows, ...(await Promise.all(late)).flatMap((row) => row ?? [])];
    return (
      await Promise.all(all.map((row) => summarize(store, proposer, row, byName.get(row.name))))
    ).flat();
  };
  return scan(store, only === undefined ? await store.proposers() : [only], read, progress);
}

/** The approvals alone tell which proposals concern the account, so no other transaction is fetched. */
export async function readInbox(
  store: Store,
  account: string,
  progress?: Progress,
  onFound?: (entry: InboxEntry) => void,
): Promise<InboxEntry[]> {
  const [proposers, invalidations] = await Promise.all([
    store.proposers(),
    store.invalidations(),
    store.view.info(),
  ]);
  const fellows = proposers.length > SCAN_WIDTH ? await fellowMembers(store.view, account) : undefined;

  async function entriesOf(proposer: string, approvals: ApprovalsRow): Promise<InboxEntry[]> {
    const open = openLevels(sortBallot(approvals, invalidations));
    const levels = open.filter((level) => splitLevel(level).actor === account);
    if (levels.length === 0) return [];
    // Not `proposalRow`, which would keep every transaction until the scan ends.
    const [row] = await insist(
      () => store.proposalRows(proposer, approvals.name),
      (rows) => rows.length === 0,
    );
    const summaries = row ? await summarize(store, proposer, row, approvals) : [];
    const entries = summaries
      .filter(({ state }) => state !== 'expired')
      .map((summary) => ({ ...summary, levels }));
    for (const entry of entries) onFound?.(entry);
    return entries;
  }

  const read = async (proposer: string) => {
    // A proposer is listed for having rows, so a page without any may be from a back end that lags.
    const rows = await insist(
      () => store.approvalsRows(proposer),
      (found) => found.length === 0,
    );
    return (await Promise.all(rows.map((row) => entriesOf(proposer, row)))).flat();
  };
  return scan(store, proposers, read, progress, fellows);
}

/** @param among The only proposals to look at. */
export async function findExpired(
  store: Store,
  progress?: Progress,
  among?: readonly ProposalId[],
): Promise<ProposalId[]> {
  const given = among && [...new Set(among.map(({ proposer }) => proposer))];
  const [proposers, { now }] = await Promise.all([given ?? store.proposers(), store.view.info()]);
  const read = async (proposer: string) =>
    (await store.proposalRows(proposer))
      .filter((row) => isExpired(row.expiration, now))
      .filter(
        ({ name }) => among?.some((id) => id.proposer === proposer && id.proposal_name === name) ?? true,
      )
      .map((row) => ({ proposer, proposal_name: row.name }));
  return scan(store, proposers, read, progress);
}
