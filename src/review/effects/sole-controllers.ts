// Works out who can meet each permission's threshold without any other signer.
import { findPermission, isCodeLevel, splitLevel } from '../../antelope/authority/permissions.js';
import type { Directory, Level } from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/graph.js';
import type { SatisfiedPermissions } from '../../antelope/authority/graph.js';
import { isUsableKey } from '../../antelope/keys.js';
import type { Holder } from './types.js';

export const ANYONE = '';

/** Describes one state of the permissions. A principal is a key, a contract's `eosio.code`, an account, or anyone. */
export class SoleControllers {
  readonly graph: AuthorityGraph;
  /** The permissions that can be met if everyone signs. */
  readonly ofAll: SatisfiedPermissions;
  private readonly reaches = new Map<string, SatisfiedPermissions>();
  /** From each permission to the principals that meet it alone, with the wait that each needs. */
  private readonly direct = new Map<Level, Map<string, number>>();

  constructor(readonly directory: Directory) {
    this.graph = new AuthorityGraph(directory);
    this.ofAll = this.graph.satisfiedByAllSigners();
    for (const [principal, held] of this.principals()) {
      const reach = this.graph.satisfiedBy(held);
      this.reaches.set(principal, reach);
      for (const [level, wait] of reach) {
        if (!this.direct.has(level)) this.direct.set(level, new Map());
        // An account can always meet its own permissions, so that is not worth reporting.
        if (splitLevel(level).actor !== principal) this.direct.get(level)?.set(principal, wait);
      }
    }
  }

  /** The principals that can sign alone for any of the permissions, directly or through a permission above. */
  of(levels: readonly Level[]): Map<string, number> {
    return this.meeting(levels.flatMap((each) => this.graph.withAncestors(each)));
  }

  /** The principals that meet any of these exact permissions alone. The permissions above them do not count. */
  meeting(levels: readonly Level[]): Map<string, number> {
    const waits = new Map<string, number>();
    for (const level of levels) {
      if (!findPermission(this.directory, level)) continue;
      for (const [principal, wait] of this.direct.get(level) ?? []) {
        waits.set(principal, Math.min(wait, waits.get(principal) ?? Infinity));
      }
    }
    return waits;
  }

  /** Leaves out a principal that can do no more than anyone can, or that another entry in the list already covers. */
  describe(principals: ReadonlyMap<string, number>, levels: readonly Level[]): Holder[] {
    if (principals.size === 0) return [];
    const { actor: own } = splitLevel(levels[0] as Level);
    const below = new Set(levels.flatMap((level) => [...this.graph.signersBelow(level).keys()]));
    const covers = (other: string, wait: number) => (principals.get(other) ?? Infinity) <= wait;
    return [...principals].flatMap(([principal, wait]): Holder[] => {
      if (principal === ANYONE) return [{ kind: 'anyone', name: '', wait, through: [] }];
      if (covers(ANYONE, wait)) return [];
      if (isCodeLevel(principal)) {
        return [{ kind: 'contract', name: splitLevel(principal).actor, wait, through: [] }];
      }
      if (!principal.startsWith('PUB_')) {
        return covers(`${principal}@eosio.code`, wait)
          ? []
          : [{ kind: 'account', name: principal, wait, through: [] }];
      }
      const met = [...(this.reaches.get(principal)?.keys() ?? [])].filter((level) => below.has(level));
      // Sorted, because the accounts are in the order in which the node happened to answer.
      const through = [...new Set(met.map((level) => splitLevel(level).actor))]
        .filter((actor) => actor !== own)
        .sort();
      return through.some((actor) => covers(actor, wait))
        ? []
        : [{ kind: 'key', name: principal, wait, through }];
    });
  }

  /**
   * From each principal to the signers that it controls. An account controls each of its permissions that somebody can
   * sign for, and each one that it could still create.
   */
  private principals(): Map<string, string[]> {
    const principals = new Map<string, string[]>([[ANYONE, []]]);
    for (const member of this.graph.members) {
      if (!isLevel(member)) {
        if (isUsableKey(member)) principals.set(member, [member]);
        continue;
      }
      if (isCodeLevel(member)) principals.set(member, [member]);
      const { actor } = splitLevel(member);
      const granters = findPermission(this.directory, member)
        ? this.graph.withAncestors(member)
        : [`${actor}@active`, `${actor}@owner`];
      const isHeld = !this.directory.has(actor) || granters.some((level) => this.ofAll.has(level));
      if (isHeld) principals.set(actor, [...(principals.get(actor) ?? []), member]);
    }
    return principals;
  }
}
