// The private parts of VeRT 0.3.24 that we use. They are the reason that package.json pins that version.
import { VM } from '@proton/vert';
import type { Blockchain, Memory } from '@proton/vert';

export type HostFunctions = Record<string, (...args: never[]) => unknown>;

export interface VertRow {
  tableId: number;
  primaryKey: bigint;
  payer: bigint;
  value: Uint8Array;
}

export interface VertTable {
  code: bigint;
  scope: bigint;
  table: bigint;
  payer: bigint;
  _size: number;
  get(key: bigint): VertRow | undefined;
  lowerbound(key: bigint): VertRow | undefined;
  next(key: bigint): VertRow | undefined;
}

export interface VertVm {
  imports: {
    env: HostFunctions & {
      db_store_i64(
        scope: bigint,
        table: bigint,
        payer: bigint,
        id: bigint,
        data: number,
        size: number,
      ): number;
      db_update_i64(iterator: number, payer: bigint, data: number, size: number): void;
      db_remove_i64(iterator: number): void;
    };
  };
  context: InstanceType<typeof VM.Context>;
  _memory: Memory;
  kvCache: {
    get(iterator: number): VertRow;
    getTable(id: number): VertTable;
    add(row: VertRow): number;
    cacheTable(table: VertTable): number;
  };
  finalize(): void;
}

/** A VM that never loads code. We pass its host functions to a new WebAssembly instance for each action. */
export function bareVm(chain: Blockchain): VertVm {
  return new VM(new Promise<Uint8Array>(() => {}), chain) as unknown as VertVm;
}

export function allTables(chain: Blockchain): VertTable[] {
  return [...chain.store.prefixesIndex.values()] as unknown as VertTable[];
}

export function findTable(
  chain: Blockchain,
  code: bigint,
  scope: bigint,
  table: bigint,
): VertTable | undefined {
  return chain.store.findTable(code, scope, table) as unknown as VertTable | undefined;
}

export function* rowsFrom(table: VertTable | undefined, key = 0n): Generator<VertRow> {
  for (let row = table?.lowerbound(key); row; row = table?.next(row.primaryKey)) yield row;
}
