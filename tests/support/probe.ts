// The test side of harness/assembly/probe.ts.
import { Bytes, Name, Serializer } from '@wharfkit/antelope';
import type { Action, BytesType, Transaction } from '@wharfkit/antelope';
import { level, rawAction } from '../../harness/builders.js';
import { fixtureWasm, MSIG } from '../../harness/contracts.js';
import type { Contract } from '../../harness/contracts.js';

/** It has the multisig's ABI, so that a node serves the rows that it stores. */
export const PROBE: Contract = { wasm: await fixtureWasm('probe'), abi: MSIG.abi };

export function join(...parts: BytesType[]): Bytes {
  return Bytes.from(Buffer.concat(parts.map((part) => Bytes.from(part).array)));
}

export const packNames = (...names: string[]): Bytes =>
  join(...names.map((name) => Serializer.encode({ object: Name.from(name) })));

export const packBytes = (bytes: BytesType): Bytes => Serializer.encode({ object: Bytes.from(bytes) });

export function packLevels(levels: string[]): Bytes {
  return Serializer.encode({ abi: MSIG.abi, type: 'permission_level[]', object: levels.map(level) });
}

export function probe(account: string) {
  return {
    store: (scope: string, table: string, key: string, row: BytesType, payer = scope, signer = account) =>
      rawAction(account, 'a', signer, join(packNames(scope, table, key, payer), packBytes(row))),
    erase: (scope: string, table: string, key: string) =>
      rawAction(account, 'b', account, packNames(scope, table, key)),
    check: (object: Transaction, levels: string[]) =>
      rawAction(
        account,
        'c',
        account,
        join(packBytes(Serializer.encode({ object })), packBytes(packLevels(levels))),
      ),
    send: (object: Action) => rawAction(account, 'd', account, packBytes(Serializer.encode({ object }))),
    echo: (bytes: BytesType) => rawAction(account, 'e', account, packBytes(bytes)),
    spin: () => rawAction(account, 'f', account),
    duplicate: () => rawAction(account, 'g', account),
  };
}
