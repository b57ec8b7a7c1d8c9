// Builds the requests for the contract in probe/, and reads its answers.
import { ABIDecoder, Bytes, Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { rawAction, setCode } from '../antelope/builders.js';
import { numberOf } from '../antelope/names.js';
import { withinBudget } from '../chain/budget.js';
import type { TracedAction } from '../chain/trace.js';
import type { ChainView } from '../chain/view.js';
import { PROBE_WASM } from './probe-wasm.js';

/** A group of one contract's tables. Each table is read in each scope. */
export interface TableGroup {
  contract: string;
  tables: string[];
  scopes: string[];
}

export interface ProbeRequest {
  areas: TableGroup[];
  /** The probe reports which of these accounts have code. */
  accounts: string[];
}

export interface TableId {
  contract: string;
  table: string;
  scope: string;
}

/** Each row's bytes by its primary key. Null if the table is too large to report. */
export type Rows = ReadonlyMap<bigint, Uint8Array> | null;

export interface ProbeAnswer {
  withCode: string[];
  /** Keyed by the table's index in `tablesIn`. An empty table is left out. */
  tables: Map<number, Rows>;
  /** True if a table was left out because the other tables had used up the probe's limits. */
  isCrowded: boolean;
}

export const END = 0xffffffff;
const TOO_LARGE = 0xffffffff;
const NO_ROOM = 0xfffffffe;
const MAX_HOSTS_TRIED = 8;

// Spring starts an optimising compile for any code on these accounts.
const SYSTEM_NAME = /^eosio(\.|$)|\.(vaulta|xsat)$/;

/** Picks an ordinary account without code to run the probe. A `setcode` would evict a contract from the node's cache. */
export async function chooseHost(
  view: ChainView,
  candidates: readonly string[],
): Promise<string | undefined> {
  const ordinary = [...new Set(candidates)]
    .filter((name) => !SYSTEM_NAME.test(name))
    .slice(0, MAX_HOSTS_TRIED);
  for (const name of ordinary) {
    if ((await withinBudget(view.account(name)))?.neverHadCode) return name;
  }
  for (const name of ordinary) {
    if ((await withinBudget(view.deployment(name)))?.hasCode === false) return name;
  }
  return undefined;
}

/** The probe is cleared again at once, so the host needs no RAM, and has no code while the proposal runs. */
function onHost(host: string, calls: [name: string, data: Bytes][]): Action[] {
  const owner = `${host}@owner`;
  return [
    setCode(host, Bytes.from(PROBE_WASM).array, owner),
    ...calls.map(([name, data]) => rawAction(host, name, owner, data)),
    setCode(host, new Uint8Array(), owner),
  ];
}

export const listOf = (names: readonly string[]): bigint[] => [BigInt(names.length), ...names.map(numberOf)];

export function probeCallActions(host: string, name: 'read' | 'scan', words: readonly bigint[]): Action[] {
  const data = new DataView(new ArrayBuffer(8 * words.length));
  words.forEach((word, i) => data.setBigUint64(8 * i, word, true));
  return onHost(host, [[name, Bytes.from(new Uint8Array(data.buffer))]]);
}

export function probeReadActions(host: string, { areas, accounts }: ProbeRequest): Action[] {
  return probeCallActions(host, 'read', [
    ...listOf(accounts),
    ...areas.flatMap(({ contract, tables, scopes }) => [
      numberOf(contract),
      ...listOf(tables),
      ...listOf(scopes),
    ]),
  ]);
}

/** Has the probe send the actions inline. The chain then checks their authority when they are sent, and not up front. */
export function probeSendActions(host: string, actions: readonly Action[]): Action[] {
  return onHost(
    host,
    actions.map((object) => ['send', Serializer.encode({ object })]),
  );
}

export const tableKey = ({ contract, table, scope }: TableId): string => `${contract} ${table} ${scope}`;

/** Lists the tables in the order in which the probe reads them. */
export function tablesIn(areas: readonly TableGroup[]): TableId[] {
  return areas.flatMap(({ contract, tables, scopes }) =>
    tables.flatMap((table) => scopes.map((scope) => ({ contract, table, scope }))),
  );
}

/** Reads the probe's answer to one call, and throws if read past the end. Pass only the probe's own part of a trace. */
export class AnswerReader {
  private readonly decoder: ABIDecoder;

  constructor(trace: readonly TracedAction[], call: 'read' | 'scan') {
    const parts = trace.filter(({ parent }) => parent?.action.name.equals(call));
    this.decoder = new ABIDecoder(
      Bytes.from(parts.map(({ action }) => action.data.hexString).join('')).array,
    );
  }

  bytes(size: number): Uint8Array {
    return this.decoder.readArray(size);
  }

  uint32(): number {
    return this.bytes(4).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  uint64(): bigint {
    return this.bytes(8).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
  }
}

/** Undefined if the answer is cut short. */
export function answerIn(
  trace: readonly TracedAction[],
  { accounts }: ProbeRequest,
): ProbeAnswer | undefined {
  const answer = new AnswerReader(trace, 'read');
  let isCrowded = false;
  const rowsOf = (count: number): Rows => {
    isCrowded ||= count === NO_ROOM;
    if (count === TOO_LARGE || count === NO_ROOM) return null;
    const rows: [bigint, Uint8Array][] = [];
    while (rows.length < count) rows.push([answer.uint64(), answer.bytes(answer.uint32())]);
    return new Map(rows.reverse());
  };
  try {
    const withCode = accounts.filter(() => answer.bytes(1)[0] !== 0);
    const tables = new Map<number, Rows>();
    for (let index = answer.uint32(); index !== END; index = answer.uint32()) {
      tables.set(index, rowsOf(answer.uint32()));
    }
    return { withCode, tables, isCrowded };
  } catch {
    return undefined;
  }
}
