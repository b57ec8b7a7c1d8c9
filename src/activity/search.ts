// Finds stored proposals among those of every proposer. The probe reads thousands of proposers in one request. On a
// node that refuses it, each proposer's tables are read in turn, with the same result.
import { Name, Serializer } from '@wharfkit/antelope';
import { splitLevel } from '../antelope/authority/permissions.js';
import { isExpired } from '../antelope/time.js';
import { insist, insistOnRows } from '../chain/insist.js';
import type { Scope } from '../chain/tables.js';
import type { ProposalId } from '../msig/actions.js';
import { decodeApprovals, decodeProposal } from '../msig/rows.js';
import type { ApprovalsRow, ProposalRow } from '../msig/rows.js';
import type { Store } from '../msig/store.js';
import { ProbeScan } from '../simulate/scan.js';
import type { ScanFilter, Scanned } from '../simulate/scan.js';

/** Called as each proposer's proposals have been read. */
export type Progress = (done: number, total: number) => void;

/** A proposal's rows. Without `approvals`, `Store.complete` looks for them. */
export interface Rows {
  proposer: string;
  row: ProposalRow;
  approvals?: ApprovalsRow;
}

export interface SearchOptions {
  progress?: Progress;
  /** The proposers to search. By default all. */
  proposers?: readonly Scope[];
  /** By default the probe is used only if reading the tables would take more than one round trip. */
  prefersProbe?: boolean;
  /** By default a search that has no results goes on to check whether the node is behind. */
  skipsLagCheck?: boolean;
  /** Called before tables are read. It may leave out proposers, or put the likely ones first. */
  withoutProbe?(proposers: string[]): Promise<string[]> | string[];
}

/** The two ways to get results for one proposer. */
interface Readers<T> {
  /** In bytes. The probe gives no larger row. */
  largestRow: number;
  fromProbe(proposer: string, found: Scanned[]): Promise<T[]> | T[];
  fromTables(proposer: string, isListed: boolean): Promise<T[]>;
}

export const SCAN_WIDTH = 8;
const LARGEST_ROW = 32 * 1024;
const ROWS_PER_REQUEST = 20;
const PULSES = 3;

/** The earliest expiration that has not passed. */
export const unexpiredAt = (now: number): number => now - 999;

/** A few at a time, so that memory does not grow with the chain. */
async function eachOf<T>(items: Iterable<T>, work: (item: T) => Promise<void>): Promise<void> {
  const queue = [...items].values();
  const worker = async () => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: SCAN_WIDTH }, worker));
}

/** Proposers who may have no proposal. */
export const unlisted = (names: Iterable<string>): Scope[] => [...names].map((scope) => ({ scope, rows: 0 }));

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
  // Nothing at all is what a back end that lags would show. If there is one, this draws the warning.
  for (let i = 0; !skipsLagCheck && found.length === 0 && i < PULSES && !view.lagWarning; i++) {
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

function joined(proposer: string, rows: ProposalRow[], approvals: ApprovalsRow[]): Rows[] {
  const byName = new Map(approvals.map((row) => [row.name, row]));
  return rows.map((row) => ({ proposer, row, approvals: byName.get(row.name) }));
}

/** The table that the filter is about is read first, so that the other is read only where something matches. */
async function readTables(
  store: Store,
  proposer: string,
  isListed: boolean,
  filter: ScanFilter,
): Promise<Rows[]> {
  if (filter.accounts && !filter.accounts.includes(proposer)) {
    const all = await insistOnRows(() => store.approvalsRows(proposer));
    const found = all
      .filter((approvals) => involves(filter, approvals))
      .map(async (approvals) => {
        const rows = await insistOnRows(() => store.proposalRows(proposer, approvals.name));
        return rows.map((row) => ({ proposer, row, approvals }));
      });
    return (await Promise.all(found)).flat();
  }
  if (filter.mentioned) {
    const name = Serializer.encode({ object: Name.from(filter.mentioned) }).hexString;
    const all = await insistOnRows(() => store.proposalRows(proposer));
    const rows = all.filter(({ packed }) => packed.hexString.includes(name));
    return joined(proposer, rows, rows.length > 0 ? await store.approvalsRows(proposer) : []);
  }
  const [rows, approvals] = await insist(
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
): Promise<Rows[]> {
  if (proposal.bytes && !approvals) {
    const old = await store.oldApprovalsRow({ proposer, proposal_name: name });
    return [{ proposer, row: decodeProposal(proposal.bytes), approvals: old }];
  }
  if (proposal.bytes && approvals?.bytes) {
    return [{ proposer, row: decodeProposal(proposal.bytes), approvals: decodeApprovals(approvals.bytes) }];
  }
  // Not `proposalRow`, which would keep every large transaction until the search ends.
  const rows = await insistOnRows(() => store.proposalRows(proposer, name));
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
  use: (rows: Rows) => Promise<T[]>,
  options: SearchOptions = {},
): Promise<T[]> {
  const useAll = async (all: Rows[]) =>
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

/** @param among The only proposals to look at. */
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
  const proposers = among && unlisted(new Set(among.map(({ proposer }) => proposer)));
  return search(store, { latest: now }, readers, { progress, proposers });
}
