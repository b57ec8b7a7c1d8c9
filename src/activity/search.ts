// Searches the stored proposals of every proposer. The probe reads thousands of proposers in one request. If the node
// refuses the probe, each proposer's tables are read in turn, with the same result.
import { Name, Serializer } from '@wharfkit/antelope';
import { splitLevel } from '../antelope/authority/permissions.js';
import { isExpired } from '../antelope/time.js';
import { retryWhile, retryWhileEmpty } from '../chain/retry.js';
import type { Scope } from '../chain/tables.js';
import type { ProposalId } from '../msig/actions.js';
import { decodeApprovals, decodeProposal } from '../msig/rows.js';
import type { ApprovalsRow, ProposalRow } from '../msig/rows.js';
import type { Store } from '../msig/store.js';
import { ProbeScan } from '../simulate/scan.js';
import type { ScanFilter, Scanned } from '../simulate/scan.js';

/** Called each time one proposer's proposals have been read. `done` and `total` are numbers of proposers. */
export type Progress = (done: number, total: number) => void;

/** A proposal's rows. Without `approvals`, `Store.complete` looks for them. */
export interface ProposalRows {
  proposer: string;
  row: ProposalRow;
  approvals?: ApprovalsRow;
}

export interface SearchOptions {
  progress?: Progress;
  /** The proposers to search. By default, all of them. */
  proposers?: readonly Scope[];
  /** Always tries the probe. By default it is used only if reading the tables would take more than one round trip. */
  prefersProbe?: boolean;
  /** By default, a search that finds nothing then checks whether the node is behind. This turns that check off. */
  skipsLagCheck?: boolean;
  /** Called before tables are read. It may leave out proposers, or put the likely proposers first. */
  withoutProbe?(proposers: string[]): Promise<string[]> | string[];
}

/** The two ways to get results for one proposer. */
interface Readers<T> {
  /** The size of the largest row that the probe should return, in bytes. */
  largestRow: number;
  fromProbe(proposer: string, found: Scanned[]): Promise<T[]> | T[];
  fromTables(proposer: string, isListed: boolean): Promise<T[]>;
}

export const SCAN_WIDTH = 8;
const LARGEST_ROW = 32 * 1024;
const ROWS_PER_REQUEST = 20;
const LAG_CHECKS = 3;

/** Gives the earliest expiration that has not passed. A proposal stays open until the end of its last second. */
export const earliestOpenExpiration = (now: number): number => now - 999;

/** Works on a few items at a time, so that memory use does not grow with the size of the chain. */
async function eachOf<T>(items: Iterable<T>, work: (item: T) => Promise<void>): Promise<void> {
  const queue = [...items].values();
  const worker = async () => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: SCAN_WIDTH }, worker));
}

/** Makes scopes for proposers who were named by the caller, and so may have no proposals. */
export const namedScopes = (names: Iterable<string>): Scope[] =>
  [...names].map((scope) => ({ scope, rows: 0 }));

/** The results are in the order of the proposers. */
async function search<T>(
  store: Store,
  filter: ScanFilter,
  { largestRow, fromProbe, fromTables }: Readers<T>,
  { progress, proposers: given, prefersProbe, skipsLagCheck, withoutProbe = (names) => names }: SearchOptions,
): Promise<T[]> {
  const { view, contract } = store;
  const [scopes]: [readonly Scope[], unknown] = await Promise.all([given ?? store.proposers(), view.info()]);
  const proposers = scopes.map(({ scope }) => scope);
  const listed = new Set(scopes.flatMap(({ scope, rows }) => (rows > 0 ? scope : [])));
  const requests = scopes.reduce((sum, { rows }) => sum + Math.max(1, Math.ceil(rows / ROWS_PER_REQUEST)), 0);
  const results = new Map<string, T[]>();
  const record = (proposer: string, found: T[]) => {
    results.set(proposer, found);
    progress?.(results.size, proposers.length);
  };
  const scan = new ProbeScan(contract, proposers, filter, largestRow);
  try {
    while ((prefersProbe || requests > SCAN_WIDTH) && scan.unread.length > 0) {
      const page = await scan.nextPage(view);
      if (!page) break;
      await eachOf(page, async ([proposer, found]) => record(proposer, await fromProbe(proposer, found)));
    }
    const rest = scan.unread.length > 0 ? await withoutProbe(scan.unread) : [];
    await eachOf(rest, async (proposer) =>
      record(proposer, await fromTables(proposer, listed.has(proposer))),
    );
  } catch (error) {
    view.abandon(error);
    throw error;
  }
  const found = proposers.flatMap((proposer) => results.get(proposer) ?? []);
  // A back end that is behind would also find nothing. Asking for the head block a few times detects that, and warns.
  for (let i = 0; !skipsLagCheck && found.length === 0 && i < LAG_CHECKS && !view.lagWarning; i++) {
    await view.freshInfo();
  }
  return found;
}

function involves(
  { accounts = [], approvedOnly }: ScanFilter,
  { requested, provided }: ApprovalsRow,
): boolean {
  const levels = [...provided.map(({ level }) => level), ...(approvedOnly ? [] : requested)];
  return levels.some((level) => accounts.includes(splitLevel(level).actor));
}

function joined(proposer: string, rows: ProposalRow[], approvals: ApprovalsRow[]): ProposalRows[] {
  const byName = new Map(approvals.map((row) => [row.name, row]));
  return rows.map((row) => ({ proposer, row, approvals: byName.get(row.name) }));
}

/** Reads first the table that the filter applies to, so that the other table is read only if something matches. */
async function readTables(
  store: Store,
  proposer: string,
  isListed: boolean,
  filter: ScanFilter,
): Promise<ProposalRows[]> {
  if (filter.accounts && !filter.accounts.includes(proposer)) {
    const all = await retryWhileEmpty(() => store.approvalsRows(proposer));
    const found = all
      .filter((approvals) => involves(filter, approvals))
      .map(async (approvals) => {
        const rows = await retryWhileEmpty(() => store.proposalRows(proposer, approvals.name));
        return rows.map((row) => ({ proposer, row, approvals }));
      });
    return (await Promise.all(found)).flat();
  }
  if (filter.mentioned) {
    const name = Serializer.encode({ object: Name.from(filter.mentioned) }).hexString;
    const all = await retryWhileEmpty(() => store.proposalRows(proposer));
    const rows = all.filter(({ packed }) => packed.hexString.includes(name));
    return joined(proposer, rows, rows.length > 0 ? await store.approvalsRows(proposer) : []);
  }
  const [rows, approvals] = await retryWhile(
    () => Promise.all([store.proposalRows(proposer), store.approvalsRows(proposer)]),
    (pages) => isListed && pages.every(({ length }) => length === 0),
  );
  const listed = new Set(rows.map(({ name }) => name));
  // The two pages may have come from different back ends.
  const late = approvals
    .filter(({ name }) => !listed.has(name))
    .map(({ name }) => store.proposalRow({ proposer, proposal_name: name }));
  return joined(proposer, [...rows, ...(await Promise.all(late)).flatMap((row) => row ?? [])], approvals);
}

/** Empty if the proposal has just ended. */
async function rowsOf(
  store: Store,
  proposer: string,
  { name, proposal, approvals }: Scanned,
): Promise<ProposalRows[]> {
  if (proposal.bytes && !approvals) {
    const old = await store.oldApprovalsRow({ proposer, proposal_name: name });
    return [{ proposer, row: decodeProposal(proposal.bytes), approvals: old }];
  }
  if (proposal.bytes && approvals?.bytes) {
    return [{ proposer, row: decodeProposal(proposal.bytes), approvals: decodeApprovals(approvals.bytes) }];
  }
  // `proposalRow` is not used here, because it would cache every large transaction until the search ends.
  const rows = await retryWhileEmpty(() => store.proposalRows(proposer, name));
  return rows.map((row) => ({
    proposer,
    row,
    approvals: approvals?.bytes && decodeApprovals(approvals.bytes),
  }));
}

/** @param use Turns a proposal into any number of results. */
export function findProposals<T>(
  store: Store,
  filter: Omit<ScanFilter, 'latest'>,
  use: (rows: ProposalRows) => Promise<T[]>,
  options: SearchOptions = {},
): Promise<T[]> {
  const useAll = async (all: ProposalRows[]) =>
    (await Promise.all(all.filter(({ row }) => row.expiration >= (filter.earliest ?? 0)).map(use))).flat();
  const readers: Readers<T> = {
    largestRow: LARGEST_ROW,
    async fromProbe(proposer, found) {
      return (await Promise.all(found.map((each) => rowsOf(store, proposer, each).then(useAll)))).flat();
    },
    fromTables: (proposer, isListed) => readTables(store, proposer, isListed, filter).then(useAll),
  };
  return search(store, filter, readers, options);
}

/** @param among If given, only these proposals are checked. */
export async function findExpired(
  store: Store,
  progress?: Progress,
  among?: readonly ProposalId[],
): Promise<ProposalId[]> {
  const { now } = await store.view.info();
  const expiredIn = (proposer: string, rows: { name: string; expiration: number }[]) =>
    rows
      .filter(({ expiration }) => isExpired(expiration, now))
      .filter(
        ({ name }) => among?.some((id) => id.proposer === proposer && id.proposal_name === name) ?? true,
      )
      .map(({ name }) => ({ proposer, proposal_name: name }));
  const readers: Readers<ProposalId> = {
    largestRow: 0,
    fromProbe: expiredIn,
    fromTables: async (proposer) => expiredIn(proposer, await store.proposalRows(proposer)),
  };
  const proposers = among && namedScopes(new Set(among.map(({ proposer }) => proposer)));
  return search(store, { latest: now }, readers, { progress, proposers });
}
