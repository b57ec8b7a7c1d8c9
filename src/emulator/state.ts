import { Blockchain } from '@proton/vert';
import type { Permission } from '../antelope/authority/permissions.js';
import { DEFAULT_LIMITS } from '../antelope/limits.js';
import type { ChainLimits } from '../antelope/limits.js';
import { chainAssert } from './errors.js';

export interface Code {
  wasm: Uint8Array;
  hash: string;
  module: WebAssembly.Module;
}

export interface Account {
  name: string;
  permissions: Map<string, Permission>;
  links: Map<string, string>;
  privileged: boolean;
  ramUsage: number;
  /** -1 for no limit. */
  ramQuota: number;
  code: Code | undefined;
  abi: Uint8Array | undefined;
}

export function blankAccount(name: string): Account {
  const empty = { permissions: new Map(), links: new Map(), code: undefined, abi: undefined };
  return { name, ...empty, privileged: false, ramUsage: 0, ramQuota: -1 };
}

/** Everything that a transaction can change. VeRT stores the tables, and we use its undo log for the accounts too. */
export class State {
  readonly vert: Blockchain = new Blockchain();
  readonly accounts = new Map<string, Account>();
  readonly limits: ChainLimits = DEFAULT_LIMITS;

  /** @param time The time of the block being built, in milliseconds. */
  constructor(public time: number) {}

  account(name: string): Account {
    const account = this.accounts.get(name);
    chainAssert(account, 'account_query_exception', `account '${name}' does not exist`);
    return account;
  }

  onRollback(revert: () => void): void {
    this.vert.store.pushChanges({ revert });
  }

  set<K extends keyof Account>(account: Account, field: K, value: Account[K]): void {
    const before = account[field];
    this.onRollback(() => (account[field] = before));
    account[field] = value;
  }

  /** A value of `undefined` deletes the key. */
  put<V>(map: Map<string, V>, key: string, value: V | undefined): void {
    const assign = (next: V | undefined) => (next === undefined ? map.delete(key) : map.set(key, next));
    const before = map.get(key);
    this.onRollback(() => assign(before));
    assign(value);
  }

  /** Runs `work`, and undoes all of its changes if it throws or if `keep` is false. */
  atomically<T>(keep: boolean, work: () => T): T {
    try {
      const result = work();
      // VeRT has no commit, and would keep every old row for ever.
      if (keep) Object.assign(this.vert.store, { changes: [] });
      return result;
    } finally {
      this.vert.store.revertTo(0);
    }
  }
}
