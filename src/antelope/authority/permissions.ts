import type { NameType } from '@wharfkit/antelope';
import type { WireAuthority } from '../abi/system.js';

/** `actor@permission`. */
export type Level = string;

export interface Authority {
  threshold: number;
  keys: { key: string; weight: number }[];
  accounts: { level: Level; weight: number }[];
  waits: { seconds: number; weight: number }[];
}

export interface Permission {
  /** Empty for `owner`. */
  parent: string;
  authority: Authority;
}

export interface AccountPermissions {
  permissions: ReadonlyMap<string, Permission>;
  /** From `linkKey` to the name of the least permission that may sign. */
  links: ReadonlyMap<string, string>;
}

/** The accounts that a check can see. */
export type Directory = ReadonlyMap<string, AccountPermissions>;

export function levelOf(level: { actor: NameType; permission: NameType }): Level {
  return `${String(level.actor)}@${String(level.permission)}`;
}

export function splitLevel(level: Level): { actor: string; permission: string } {
  const at = level.indexOf('@');
  return { actor: level.slice(0, at), permission: level.slice(at + 1) };
}

/** Held by a contract's code, and so by nobody who could approve. */
export function isCodeLevel(level: Level): boolean {
  return level.endsWith('@eosio.code');
}

/** The chain's order: by actor, then by permission. Names sort as their texts do. */
export function compareLevels(a: Level, b: Level): number {
  const [left, right] = [a.replace('@', ' '), b.replace('@', ' ')];
  return left < right ? -1 : Number(left > right);
}

/** An empty action stands for the whole contract. */
export function linkKey(contract: NameType, action: NameType): string {
  return `${String(contract)}::${String(action)}`;
}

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
