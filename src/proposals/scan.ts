import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { formatTime, isExpired } from '../antelope/time.js';
import { MAX_REQUESTS_IN_FLIGHT } from '../chain/view.js';
import type { ProposalId } from './msig-actions.js';
import { sortBallot, standingOf } from './standing.js';
import type { State } from './standing.js';
import { assemble } from './store.js';
import type { Proposal, Store } from './store.js';

/** One line of a list. The counts are those of the contract's `status`. */
export interface Summary extends ProposalId {
  state: State;
  expiration: string;
  description: string;
  approved: number;
  invalidated: number;
  outstanding: number;
}

export interface InboxEntry extends Summary {
  /** The account's levels whose approval is still asked for. */
  levels: Level[];
}

/** Called as each proposer's proposals have been read. */
export type Progress = (done: number, total: number) => void;

/** A few proposers at a time, so that memory does not grow with the chain. The order is the proposers'. */
async function scan<T>(
  proposers: string[],
  read: (proposer: string) => Promise<T[]>,
  progress?: Progress,
): Promise<T[]> {
  const results: T[][] = [];
  const queue = proposers.entries();
  let done = 0;
  const work = async () => {
    for (const [index, proposer] of queue) {
      results[index] = await read(proposer);
      progress?.(++done, proposers.length);
    }
  };
  await Promise.all(Array.from({ length: MAX_REQUESTS_IN_FLIGHT }, work));
  return results.flat();
}

async function summarize(store: Store, proposal: Proposal): Promise<Summary> {
  const { state, counting, invalidated, outstanding } = await standingOf(store, proposal);
  return {
    proposer: proposal.proposer,
    proposal_name: proposal.name,
    state,
    expiration: formatTime(proposal.expiration),
    description: proposal.description,
    approved: counting.length,
    invalidated: invalidated.length,
    outstanding: outstanding.length,
  };
}

export async function listProposals(store: Store, only?: string, progress?: Progress): Promise<Summary[]> {
  const read = async (proposer: string) => {
    const [rows, approvals] = await Promise.all([
      store.proposalRows(proposer),
      store.approvalsRows(proposer),
    ]);
    const byName = new Map(approvals.map((row) => [row.name, row]));
    return Promise.all(rows.map((row) => summarize(store, assemble(proposer, row, byName.get(row.name)))));
  };
  return scan(only === undefined ? await store.proposers() : [only], read, progress);
}

/** The approvals alone tell which proposals concern the account, so no other transaction is fetched. */
export async function readInbox(store: Store, account: string, progress?: Progress): Promise<InboxEntry[]> {
  const [proposers, invalidations] = await Promise.all([store.proposers(), store.invalidations()]);
  const read = async (proposer: string) => {
    const entries = (await store.approvalsRows(proposer)).map(async (approvals): Promise<InboxEntry[]> => {
      const { outstanding, invalidated } = sortBallot(approvals, invalidations);
      const open = [...outstanding, ...invalidated.map(({ level }) => level)];
      const levels = open.filter((level) => splitLevel(level).actor === account);
      // The row is gone if the proposal ended while we scanned.
      const [row] = levels.length > 0 ? await store.proposalRows(proposer, approvals.name) : [];
      const summary = row && (await summarize(store, assemble(proposer, row, approvals)));
      return summary && summary.state !== 'expired' ? [{ ...summary, levels }] : [];
    });
    return (await Promise.all(entries)).flat();
  };
  return scan(proposers, read, progress);
}

export async function findExpired(store: Store, progress?: Progress): Promise<ProposalId[]> {
  const [proposers, { now }] = await Promise.all([store.proposers(), store.view.info()]);
  const read = async (proposer: string) =>
    (await store.proposalRows(proposer))
      .filter((row) => isExpired(row.expiration, now))
      .map((row) => ({ proposer, proposal_name: row.name }));
  return scan(proposers, read, progress);
}
