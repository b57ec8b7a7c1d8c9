// The lists of proposals: all of them, and one account's inbox.
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { formatTime, isExpired } from '../antelope/time.js';
import { existing } from '../chain/directory.js';
import { fellowMembers } from '../chain/neighbours.js';
import type { ProposalId } from '../msig/actions.js';
import { isRejected, openLevels } from '../msig/approvers.js';
import { progressOf } from '../msig/progress.js';
import { sortBallot, standingOf, talliesOf } from '../msig/standing.js';
import type { Ballot, Standing, State } from '../msig/standing.js';
import type { Store } from '../msig/store.js';
import { summarizeProposal, UNREADABLE } from '../msig/summary.js';
import { findProposals, SCAN_WIDTH, unexpiredAt, unlisted } from './search.js';
import type { Progress, Rows } from './search.js';

/** One entry of a list. The counts are those of the contract's `status`. */
export interface Summary extends ProposalId {
  state: State;
  expiration: string;
  /** What its actions say, in one line. Nothing was simulated for it, so it is not a review. */
  summary: string;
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
  /** The account's permissions whose approval is still asked for. It can be empty only with `all`. */
  levels: Level[];
  /** The account's permissions whose approval counts. */
  approved_as: Level[];
}

export interface InboxOptions {
  /** Also gives the proposals that the account has approved or proposed, and puts the ready ones first. */
  all?: boolean;
}

// A stranger's permission can have thousands of members.
export const LOOK_UPS_PER_PROPOSAL = 100;

function weighed(standing: Standing): Pick<Summary, 'weight' | 'threshold' | 'rejected' | 'declared'> {
  const progress = standing.doubt ? undefined : progressOf(talliesOf(standing));
  return {
    weight: progress?.weight ?? null,
    threshold: progress?.threshold ?? null,
    rejected: isRejected(standing),
    declared: standing.check.declared,
  };
}

/** Undefined if the proposal has just ended. One that cannot be read is marked, has no standing, and stops nothing. */
export async function readEntry(
  store: Store,
  { proposer, row, approvals }: Rows,
): Promise<{ entry: Summary; standing?: Standing } | undefined> {
  const entry = (
    state: State,
    summary: string,
    { counting, invalidated, outstanding, declined }: Ballot,
    unweighed?: string,
  ) => ({
    proposer,
    proposal_name: row.name,
    state,
    expiration: formatTime(row.expiration),
    summary,
    description: row.description,
    approved: counting.length,
    invalidated: invalidated.length,
    outstanding: outstanding.length,
    declined,
    ...(unweighed && state !== 'expired' ? { unweighed } : {}),
  });
  let summary = UNREADABLE;
  try {
    const proposal = await store.complete(proposer, row, approvals);
    if (!proposal) return undefined;
    summary = await summarizeProposal(store, proposal);
    const standing = await standingOf(store, proposal, LOOK_UPS_PER_PROPOSAL);
    return {
      entry: { ...entry(standing.state, summary, standing, standing.doubt), ...weighed(standing) },
      standing,
    };
  } catch (error) {
    // These throw in turn if it is the node that has failed, and not this proposal.
    const [{ now }, invalidations] = await Promise.all([store.view.freshInfo(), store.invalidations()]);
    const state = isExpired(row.expiration, now) ? 'expired' : 'pending';
    const unweighed = `it is unreadable: ${(error as Error).message}`;
    const known = entry(state, summary, sortBallot(approvals, invalidations), unweighed);
    return { entry: { ...known, weight: null, threshold: null, rejected: false, declared: [] } };
  }
}

export const isReady = ({ state, unweighed }: Summary): boolean => state === 'ready' && !unweighed;

export function listProposals(store: Store, only?: string, progress?: Progress): Promise<Summary[]> {
  const use = async (rows: Rows) => [(await readEntry(store, rows))?.entry ?? []].flat();
  return findProposals(store, {}, use, {
    progress,
    proposers: only === undefined ? undefined : unlisted([only]),
  });
}

export async function readInbox(
  store: Store,
  account: string,
  progress?: Progress,
  onFound?: (entry: InboxEntry) => void,
  { all }: InboxOptions = {},
): Promise<InboxEntry[]> {
  const { view } = store;
  void store.proposers();
  const [{ now }, invalidations] = await Promise.all([
    view.info(),
    store.invalidations(),
    existing(view, account),
  ]);
  const own = (levels: Level[]) => levels.filter((level) => splitLevel(level).actor === account);

  async function use(rows: Rows): Promise<InboxEntry[]> {
    // Only a proposal of 2018, or one that is too large for the probe, comes without its approvals.
    const approvals = rows.approvals ?? (await store.complete(rows.proposer, rows.row))?.approvals;
    const ballot = sortBallot(approvals, invalidations);
    // Requests in the table of 2018 are never searched for, so they are ignored in the account's own proposals too.
    const levels = approvals?.isOld ? [] : own(openLevels(ballot));
    const approved_as = own(ballot.counting.map(({ level }) => level));
    if (levels.length === 0 && !(all && (approved_as.length > 0 || rows.proposer === account))) return [];
    const read = await readEntry(store, { ...rows, approvals });
    if (!read || read.entry.state === 'expired') return [];
    const entry = { ...read.entry, levels, approved_as };
    onFound?.(entry);
    return [entry];
  }

  async function fellowsFirst(proposers: string[]): Promise<string[]> {
    if (proposers.length <= SCAN_WIDTH) return proposers;
    const fellows = await fellowMembers(view, account);
    return proposers.toSorted((a, b) => Number(fellows.has(b)) - Number(fellows.has(a)));
  }

  const filter = { accounts: [account], earliest: unexpiredAt(now) };
  const entries = await findProposals(store, filter, use, { progress, withoutProbe: fellowsFirst });
  // A stranger can make a proposal that is ready at once, so those that the account took part in come before the others.
  const rankOf = (entry: InboxEntry) =>
    isReady(entry) ? Number(entry.approved_as.length === 0 && entry.proposer !== account) : 2;
  return all ? entries.toSorted((a, b) => rankOf(a) - rankOf(b)) : entries;
}
