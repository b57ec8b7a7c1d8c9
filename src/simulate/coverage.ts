// Which tables the probe reads. A table changes only while its own contract runs, so no other contract is read.
import { actorsOf } from '../antelope/action.js';
import { systemData } from '../antelope/abi/system.js';
import { unpackSchema } from '../antelope/codec/abi-book.js';
import { readAction } from '../antelope/codec/action-data.js';
import type { Schema } from '../antelope/codec/schema.js';
import { BALANCES_TABLE, transferIn } from '../antelope/tokens.js';
import { withinBudget } from '../chain/budget.js';
import type { TracedAction } from '../chain/trace.js';
import { PROPOSAL_TABLES } from '../msig/tables.js';
import type { MsigContext } from '../msig/context.js';
import { multisigAt } from '../msig/trust.js';
import { tableKey, tablesIn } from './probe.js';
import type { TableGroup, ProbeRequest } from './probe.js';

/** An action that ran, or that is expected to. */
export type Call = Pick<TracedAction, 'action' | 'notified' | 'ramDeltas'>;

export interface Coverage extends ProbeRequest {
  /** The tables that are left out, because reading them would take too many lookups. */
  skipped: TableGroup[];
}

// This many accounts are read as scopes in every contract. Any others are read only in the contracts that they used.
const SHARED_SCOPES = 50;
// Balances get this many lookups, and so do all other tables together. A lookup takes about a microsecond.
const MAX_LOOKUPS = 8000;
// The node is asked directly whether this many notified accounts have code. The probe reports on the others.
const ASKED_DIRECTLY = 4;

const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

/** Predicts a call before there is a trace. A token contract notifies both sides of a transfer. */
export function expectedCall(action: Call['action']): Call {
  const transfer = transferIn(action);
  return { action, notified: transfer ? [transfer.to, transfer.from] : [], ramDeltas: [] };
}

/** The accounts whose code the calls set. */
export function accountsGivenCode(calls: readonly Call[]): string[] {
  return calls.flatMap(({ action }) => systemData('setcode', action)?.account.toString() ?? []);
}

function accountsIn({ action, notified, ramDeltas }: Call, schema: Schema | undefined): string[] {
  const decoded = readAction(action, schema);
  return [
    ...actorsOf(action),
    ...expectedCall(action).notified,
    ...notified,
    ...ramDeltas.map(({ account }) => account),
    ...('names' in decoded ? decoded.names : []),
    String(action.account),
  ];
}

/** Splits the areas into those that fit the limit and those that do not. */
function fitting(areas: readonly TableGroup[]): [fit: TableGroup[], skipped: TableGroup[]] {
  const [fit, skipped]: [TableGroup[], TableGroup[]] = [[], []];
  let left = MAX_LOOKUPS;
  const lookupsOf = ({ tables, scopes }: TableGroup) => tables.length * scopes.length;
  // The smallest come first, so that an ABI with thousands of tables cannot crowd out the others.
  for (const area of areas.filter(lookupsOf).sort((a, b) => lookupsOf(a) - lookupsOf(b))) {
    const lookups = lookupsOf(area);
    (lookups <= left ? fit : skipped).push(area);
    if (lookups <= left) left -= lookups;
  }
  return [fit, skipped];
}

/** The ABIs that the calls set, by their account. */
function newSchemas(calls: readonly Call[]): Map<string, Schema[]> {
  const schemas = new Map<string, Schema[]>();
  for (const { account, abi } of calls.flatMap(({ action }) => systemData('setabi', action) ?? [])) {
    schemas.set(String(account), [schemas.get(String(account)) ?? [], unpackSchema(abi) ?? []].flat());
  }
  return schemas;
}

/** The tables that the contract's ABI lists, now or after one of the calls. */
async function tablesOf(context: MsigContext, contract: string, later: Schema[] = []): Promise<string[]> {
  const [schema, multisig] = await Promise.all([
    withinBudget(context.view.schema(contract)),
    withinBudget(multisigAt(context, contract)),
  ]);
  const names = [schema ?? [], later].flat().flatMap(({ abi }) => abi.tables.map(({ name }) => String(name)));
  // A multisig's rows would show the simulated approvals.
  return unique(names).filter(
    (name) => name !== BALANCES_TABLE && !(multisig && PROPOSAL_TABLES.includes(name)),
  );
}

/** @param known Accounts that an earlier dry run has shown to have code. */
export async function coverageOf(
  context: MsigContext,
  calls: readonly Call[],
  known: readonly string[] = [],
): Promise<Coverage> {
  const { view } = context;
  const called = unique(calls.map(({ action }) => String(action.account)));
  const notified = unique(calls.flatMap((call) => call.notified)).filter((name) => !called.includes(name));
  const [direct, others] = [notified.slice(0, ASKED_DIRECTLY), notified.slice(ASKED_DIRECTLY)];
  const [schemas, deployments] = await Promise.all([
    Promise.all(called.map(async (name) => [name, await withinBudget(view.schema(name))] as const)),
    Promise.all(direct.map((name) => withinBudget(view.deployment(name)))),
  ]);
  const withCode = new Set([
    ...known,
    ...direct.filter((_, i) => deployments[i]?.hasCode),
    ...accountsGivenCode(calls),
  ]);

  const schemaOf = new Map(schemas);
  const partners = new Map(
    [...called, ...notified.filter((name) => withCode.has(name))].map((name) => [name, new Set([name])]),
  );
  const involved = new Set<string>();
  for (const call of calls) {
    const contract = String(call.action.account);
    for (const account of accountsIn(call, schemaOf.get(contract))) {
      involved.add(account);
      for (const name of [contract, ...call.notified]) partners.get(name)?.add(account);
    }
  }
  const actors = calls.flatMap(({ action }) => actorsOf(action));
  const shared = unique([...actors, ...involved]).slice(0, SHARED_SCOPES);
  const later = newSchemas(calls);
  const areas = await Promise.all(
    [...partners].map(async ([contract, own]) => ({
      contract,
      tables: await tablesOf(context, contract, later.get(contract)),
      scopes: unique([...shared, ...own]),
    })),
  );
  // Balances are read whatever an ABI says, so that no ABI can hide them.
  const [balances, unreadBalances] = fitting(areas.map((area) => ({ ...area, tables: [BALANCES_TABLE] })));
  const [tables, unreadTables] = fitting(areas);
  return { areas: [...balances, ...tables], accounts: others, skipped: [...unreadBalances, ...unreadTables] };
}

/** Whether everything that is wanted has been read. */
export function covers(read: Coverage, wanted: Coverage): boolean {
  const itemsOf = ({ areas, accounts }: Coverage) => [...accounts, ...tablesIn(areas).map(tableKey)];
  const done = new Set(itemsOf(read));
  return itemsOf(wanted).every((item) => done.has(item));
}
