// Lists all proposals, or the proposals in one account's inbox.
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { formatTime, isExpired } from '../antelope/time.js';
import { requireAccount } from '../chain/directory.js';
import { relatedAccounts } from '../chain/related-accounts.js';
import type { ProposalId } from '../msig/actions.js';
import { gatesAmong, isRejected, openLevels } from '../msig/approvers.js';
import { progressOf } from '../msig/progress.js';
import { groupApprovals, proposalStatusOf, talliesOf } from '../msig/status.js';
import type { ApprovalGroups, ProposalStatus, State } from '../msig/status.js';
import type { Store } from '../msig/store.js';
import { summarizeProposal, UNREADABLE } from '../msig/summary.js';
import { findProposals, SCAN_WIDTH, earliestOpenExpiration, namedScopes } from './search.js';
import type { Progress, ProposalRows } from './search.js';

/** One proposal in a list. The counts match those of the contract's `status` action. */
export interface Summary extends ProposalId {
  state: State;
  /** An ISO time in UTC. */
  expiration: string;
  /** What the actions ask for, in one line. No dry run was made for it, so it is not a review. */
  summary: string;
  /** Written by the proposer, and not checked. Escape it before you show it. */
  description: string;
  /** The number of approvals that still count. */
  approved: number;
  /** The number of approvals that no longer count, because their account has invalidated them. */
  invalidated: number;
  /** The number of requested permissions that have not approved. */
  outstanding: number;
  /** The outstanding permissions that have declined, or have withdrawn their approval. */
  declined: Level[];
  /** The permissions that the actions declare as their authorization. */
  declared: Level[];
  /** True if the proposal cannot pass without the permissions that declined. */
  rejected: boolean;
  /**
   * The weight of the approvals, in the permission that decides. Null if they could not be checked against the
   * threshold.
   */
  weight: number | null;
  /** The threshold of the permission that decides. Null if `weight` is null. */
  threshold: number | null;
  /** Why the approvals could not be fully checked against the threshold. If this is present, `state` is a guess. */
  unweighed?: string;
}

export interface InboxEntry extends Summary {
  /** The account's permissions whose approval is still requested. It can be empty only with the `all` option. */
  levels: Level[];
  /** The account's permissions whose approval counts. */
  approved_as: Level[];
  /** The time lock gates among `levels`. A gate adds its weight without approving. Absent if there are none. */
  gates?: Level[];
}

export interface InboxOptions {
  /** Also lists the proposals that the account has approved or proposed, and puts the ready proposals first. */
  all?: boolean;
}

// A stranger's permission can have thousands of signers.
export const LOOK_UPS_PER_PROPOSAL = 100;

function thresholdFields(
  status: ProposalStatus,
): Pick<Summary, 'weight' | 'threshold' | 'rejected' | 'declared'> {
  const progress = status.doubt ? undefined : progressOf(talliesOf(status));
  return {
    weight: progress?.weight ?? null,
    threshold: progress?.threshold ?? null,
    rejected: isRejected(status),
    declared: status.check.declared,
  };
}

/**
 * Undefined if the proposal has just ended. A proposal that cannot be read gets an entry that says so, and no
 * `status`, so that one bad proposal does not break a whole list.
 */
export async function readEntry(
  store: Store,
  { proposer, row, approvals }: ProposalRows,
): Promise<{ entry: Summary; status?: ProposalStatus } | undefined> {
  const entry = (
    state: State,
    summary: string,
    { counting, invalidated, outstanding, declined }: ApprovalGroups,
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
    const status = await proposalStatusOf(store, proposal, LOOK_UPS_PER_PROPOSAL);
    return {
      entry: { ...entry(status.state, summary, status, status.doubt), ...thresholdFields(status) },
      status,
    };
  } catch (error) {
    // If the node has failed, rather than this proposal, these calls throw too.
    const [{ now }, invalidations] = await Promise.all([store.view.freshInfo(), store.invalidations()]);
    const state = isExpired(row.expiration, now) ? 'expired' : 'pending';
    const unweighed = `the proposal is unreadable (${(error as Error).message.replace(/\.$/, '')})`;
    const known = entry(state, summary, groupApprovals(approvals, invalidations), unweighed);
    return { entry: { ...known, weight: null, threshold: null, rejected: false, declared: [] } };
  }
}

export const isReady = ({ state, unweighed }: Summary): boolean => state === 'ready' && !unweighed;

export function listProposals(store: Store, only?: string, progress?: Progress): Promise<Summary[]> {
  const use = async (rows: ProposalRows) => [(await readEntry(store, rows))?.entry ?? []].flat();
  return findProposals(store, {}, use, {
    progress,
    proposers: only === undefined ? undefined : namedScopes([only]),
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
    requireAccount(view, account),
  ]);
  const own = (levels: Level[]) => levels.filter((level) => splitLevel(level).actor === account);

  async function use(rows: ProposalRows): Promise<InboxEntry[]> {
    // The approvals are missing only for a proposal in the 2018 format, or for a row that is too large for the probe.
    const approvals = rows.approvals ?? (await store.complete(rows.proposer, rows.row))?.approvals;
    const groups = groupApprovals(approvals, invalidations);
    // The search never reads requests from the 2018 table. For consistency, ignore them in the account's own
    // proposals too.
    const levels = approvals?.isOld ? [] : own(openLevels(groups));
    const approved_as = own(groups.counting.map(({ level }) => level));
    if (levels.length === 0 && !(all && (approved_as.length > 0 || rows.proposer === account))) return [];
    const read = await readEntry(store, { ...rows, approvals });
    if (!read || read.entry.state === 'expired') return [];
    const gates = read.status ? gatesAmong(read.status, levels) : [];
    const entry = { ...read.entry, levels, approved_as, ...(gates.length > 0 && { gates }) };
    onFound?.(entry);
    return [entry];
  }

  async function coSignersFirst(proposers: string[]): Promise<string[]> {
    if (proposers.length <= SCAN_WIDTH) return proposers;
    const fellows = await relatedAccounts(view, account);
    return proposers.toSorted((a, b) => Number(fellows.has(b)) - Number(fellows.has(a)));
  }

  const filter = { accounts: [account], earliest: earliestOpenExpiration(now) };
  const entries = await findProposals(store, filter, use, { progress, withoutProbe: coSignersFirst });
  // A stranger can make a proposal that is ready at once, so ready proposals that the account approved or proposed
  // come first.
  const rankOf = (entry: InboxEntry) =>
    isReady(entry) ? Number(entry.approved_as.length === 0 && entry.proposer !== account) : 2;
  return all ? entries.toSorted((a, b) => rankOf(a) - rankOf(b)) : entries;
}
