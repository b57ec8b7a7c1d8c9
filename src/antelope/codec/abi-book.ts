import { ABI, Serializer } from '@wharfkit/antelope';
import type { Action, BytesType } from '@wharfkit/antelope';
import { systemData } from '../abi/system.js';
import { Schema } from './schema.js';

/** Gives an account's ABI, if it has one that can be read. */
export type SchemaSource = (account: string) => Promise<Schema | undefined>;

/** A node stores whatever bytes `setabi` is given. */
export function unpackSchema(packed: BytesType): Schema | undefined {
  try {
    return new Schema(Serializer.decode({ type: ABI, data: packed }));
  } catch {
    return undefined;
  }
}

/** Packed again, because tools differ in whether they write the empty lists at an ABI's end. */
export function isSameAbi(a: ABI, b: ABI): boolean {
  return Serializer.encode({ object: a }).equals(Serializer.encode({ object: b }));
}

/** The ABIs in force at one point of a transaction: the chain's, and those that earlier actions set. */
export class AbiBook {
  constructor(
    private readonly source: SchemaSource,
    private readonly known = new Map<string, Schema | undefined>(),
  ) {}

  async load(accounts: Iterable<string>): Promise<void> {
    const missing = [...new Set(accounts)].filter((account) => !this.known.has(account));
    await Promise.all(missing.map(async (account) => this.known.set(account, await this.source(account))));
  }

  /** Of an account that has been loaded. */
  schemaOf(account: string): Schema | undefined {
    return this.known.get(account);
  }

  /** Takes note of the action if it is a `setabi`. */
  pass(action: Action): void {
    const data = systemData('setabi', action);
    if (data) this.known.set(String(data.account), unpackSchema(data.abi));
  }

  /** For actions that may never run, and whose `setabi` must not colour what follows them. */
  fork(): AbiBook {
    return new AbiBook(this.source, new Map(this.known));
  }
}
