import type { NameType } from '@wharfkit/antelope';
import type { WireAuthority } from '../abi/system.js';

/** A permission, written `account@permission`. */
export type Level = string;

/** The signers of a permission, and how much weight they need together. */
export interface Authority {
  /** The total weight that satisfies the permission. */
  threshold: number;
  /** The public keys that are signers. */
  keys: { key: string; weight: number }[];
  /** The permissions that are signers. */
  accounts: { level: Level; weight: number }[];
  /** Each wait adds its weight if the transaction's delay is at least this many seconds. */
  waits: { seconds: number; weight: number }[];
}

export interface Permission {
  /** Empty for `owner`. */
  parent: string;
  authority: Authority;
}

export interface AccountPermissions {
  permissions: ReadonlyMap<string, Permission>;
  /** Maps a `linkKey` to the name of the linked permission, which is the lowest permission that may sign. */
  links: ReadonlyMap<string, string>;
}

/** The permissions of each account that was read, by account name. */
export type Directory = ReadonlyMap<string, AccountPermissions>;

export function levelOf(level: { actor: NameType; permission: NameType }): Level {
  return `${String(level.actor)}@${String(level.permission)}`;
}

export function splitLevel(level: Level): { actor: string; permission: string } {
  const at = level.indexOf('@');
  return { actor: level.slice(0, at), permission: level.slice(at + 1) };
}

export function totalWeight(members: readonly { weight: number }[]): number {
  return members.reduce((sum, { weight }) => sum + weight, 0);
}

/** True for an `eosio.code` permission. Only the contract's code can use it, so no person can approve with it. */
export function isCodeLevel(level: Level): boolean {
  return level.endsWith('@eosio.code');
}

/** Sorts permissions as the chain does: by account, then by permission. Names sort in the same order as their text. */
export function compareLevels(a: Level, b: Level): number {
  const [left, right] = [a.replace('@', ' '), b.replace('@', ' ')];
  return left < right ? -1 : Number(left > right);
}

/** Identifies a permission link as `contract::action`. An empty action means the whole contract. */
export function linkKey(contract: NameType, action: NameType): string {
  return `${String(contract)}::${String(action)}`;
}

/** A noun phrase for the actions that a permission link covers. */
export function linkWords(link: string): string {
  return link.endsWith('::') ? `the actions of ${link.slice(0, -2)} that have no link of their own` : link;
}

export function findPermission(directory: Directory, level: Level): Permission | undefined {
  const { actor, permission } = splitLevel(level);
  return directory.get(actor)?.permissions.get(permission);
}

export function authorityOf(wire: WireAuthority): Authority {
  return {
    threshold: Number(wire.threshold),
    keys: wire.keys.map(({ key, weight }) => ({ key: String(key), weight: Number(weight) })),
    accounts: wire.accounts.map(({ permission, weight }) => ({
      level: levelOf(permission),
      weight: Number(weight),
    })),
    waits: wire.waits.map(({ wait_sec, weight }) => ({ seconds: Number(wait_sec), weight: Number(weight) })),
  };
}
