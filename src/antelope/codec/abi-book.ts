import { ABI, Serializer } from '@wharfkit/antelope';
import type { Action, BytesType } from '@wharfkit/antelope';
import { systemData } from '../abi/system.js';
import { Schema } from './schema.js';

/** Returns an account's ABI, or undefined if the account has no readable ABI. */
export type SchemaSource = (account: string) => Promise<Schema | undefined>;

/** Returns undefined if the bytes are not an ABI. A node stores whatever bytes `setabi` is given. */
export function unpackSchema(packed: BytesType): Schema | undefined {
  try {
    return new Schema(Serializer.decode({ type: ABI, data: packed }));
  } catch {
    return undefined;
  }
}

/** Compares the ABIs after packing both again, because tools differ in whether they write trailing empty lists. */
export function isSameAbi(a: ABI, b: ABI): boolean {
  return Serializer.encode({ object: a }).equals(Serializer.encode({ object: b }));
}

/** The ABIs that apply at one point in a transaction: those on chain, and those that earlier actions set. */
export class AbiBook {
  constructor(
    private readonly source: SchemaSource,
    private readonly known = new Map<string, Schema | undefined>(),
  ) {}

  async load(accounts: Iterable<string>): Promise<void> {
    const missing = [...new Set(accounts)].filter((account) => !this.known.has(account));
    await Promise.all(missing.map(async (account) => this.known.set(account, await this.source(account))));
  }

  /** Call `load` for the account first. */
  schemaOf(account: string): Schema | undefined {
    return this.known.get(account);
  }

  /** If the action is a `setabi`, its ABI applies to the actions that follow. */
  applySetAbi(action: Action): void {
    const data = systemData('setabi', action);
    if (data) this.known.set(String(data.account), unpackSchema(data.abi));
  }

  /** Returns a copy to use for actions that may never run, so that their `setabi` does not affect later actions. */
  fork(): AbiBook {
    return new AbiBook(this.source, new Map(this.known));
  }
}
