// Finds the permissions that a set of keys and permissions can satisfy, through any depth of nesting. The chain's
// depth limit is ignored, because a nested multisig can approve through its own proposal, which restarts the count.
import { isUsableKey } from '../keys.js';
import { findPermission, isCodeLevel, splitLevel } from './permissions.js';
import type { Directory, Level } from './permissions.js';

/** Maps each satisfied permission to the shortest wait that it needs, in seconds. */
export type SatisfiedPermissions = ReadonlyMap<Level, number>;

export const isLevel = (member: string): boolean => member.includes('@');

export class AuthorityGraph {
  /** Every permission that exists. */
  readonly levels: Level[] = [];
  /** Maps a key or permission to the permissions that list it as a signer. */
  private readonly listedIn = new Map<string, { level: Level; weight: number }[]>();
  private readonly thresholds = new Map<Level, number>();
  private readonly waits: { level: Level; weight: number; seconds: number }[] = [];

  constructor(readonly directory: Directory) {
    for (const [actor, { permissions }] of directory) {
      for (const [name, { authority }] of permissions) {
        const level = `${actor}@${name}`;
        this.levels.push(level);
        this.thresholds.set(level, authority.threshold);
        this.waits.push(...authority.waits.map((wait) => ({ level, ...wait })));
        for (const member of [...authority.keys, ...authority.accounts]) {
          const name = 'key' in member ? member.key : member.level;
          if (!this.listedIn.has(name)) this.listedIn.set(name, []);
          this.listedIn.get(name)?.push({ level, weight: member.weight });
        }
      }
    }
    this.waits.sort((a, b) => a.seconds - b.seconds);
  }

  /** Every key and permission that is listed as a signer. */
  get members(): string[] {
    return [...this.listedIn.keys()];
  }

  /** The signers that a person may control: usable keys, and permissions of unread accounts other than `eosio.code`. */
  get people(): string[] {
    return this.members.filter((member) =>
      isLevel(member)
        ? !isCodeLevel(member) && !this.directory.has(splitLevel(member).actor)
        : isUsableKey(member),
    );
  }

  /** The permissions that someone who controls these keys and permissions can satisfy. */
  satisfiedBy(controlled: Iterable<string>): SatisfiedPermissions {
    const met = new Map<string, number>();
    const weights = new Map<Level, number>();
    const isMetWith = ({ level, weight }: { level: Level; weight: number }): boolean => {
      weights.set(level, (weights.get(level) ?? 0) + weight);
      return (weights.get(level) as number) >= (this.thresholds.get(level) as number);
    };
    const spread = (queue: string[], seconds: number) => {
      for (const member of queue) {
        if (met.has(member)) continue;
        met.set(member, seconds);
        for (const entry of this.listedIn.get(member) ?? []) if (isMetWith(entry)) queue.push(entry.level);
      }
    };
    spread([...controlled], 0);
    for (const wait of this.waits) if (isMetWith(wait)) spread([wait.level], wait.seconds);
    return new Map([...met].filter(([member]) => isLevel(member)));
  }

  /** The permissions that all signers together can satisfy. An account that was not read is assumed able to sign. */
  satisfiedByAllSigners(): SatisfiedPermissions {
    return this.satisfiedBy([...this.people, ...this.members.filter(isCodeLevel)]);
  }

  /** The permission and then its ancestors. An ancestor can sign everything that the permission can. */
  withAncestors(level: Level): Level[] {
    const parent = findPermission(this.directory, level)?.parent;
    return [level, ...(parent ? this.withAncestors(`${splitLevel(level).actor}@${parent}`) : [])];
  }

  /** Maps each signer of the permission, at any depth, to one permission that lists that signer. */
  signersBelow(root: Level): Map<string, Level> {
    const found = new Map<string, Level>();
    const levels = new Set([root]);
    for (const level of levels) {
      const { keys = [], accounts = [] } = findPermission(this.directory, level)?.authority ?? {};
      for (const member of [...keys.map(({ key }) => key), ...accounts.map((each) => each.level)]) {
        if (!found.has(member)) found.set(member, level);
        if (isLevel(member)) levels.add(member);
      }
    }
    return found;
  }
}
