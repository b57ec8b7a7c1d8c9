// Which permissions a holder can meet, through any nesting. The chain's limit on depth is left out,
// since a multisig's approval as a nested account starts the count anew.
import { canBeHeld } from '../keys.js';
import { findPermission, isCodeLevel, splitLevel } from './permissions.js';
import type { Directory, Level } from './permissions.js';

/** The levels that are met, each with the shortest wait in seconds that it takes. */
export type Reach = ReadonlyMap<Level, number>;

export const isLevel = (member: string): boolean => member.includes('@');

export class AuthorityGraph {
  /** Every permission that exists. */
  readonly levels: Level[] = [];
  /** From a key or a level to the permissions that list it. */
  private readonly seats = new Map<string, { level: Level; weight: number }[]>();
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
          if (!this.seats.has(name)) this.seats.set(name, []);
          this.seats.get(name)?.push({ level, weight: member.weight });
        }
      }
    }
    this.waits.sort((a, b) => a.seconds - b.seconds);
  }

  /** Every key and level that some permission lists. */
  get members(): string[] {
    return [...this.seats.keys()];
  }

  /** The keys that somebody can hold, and the permissions of accounts that were not read. Contracts are left out. */
  get people(): string[] {
    return this.members.filter((member) =>
      isLevel(member)
        ? !isCodeLevel(member) && !this.directory.has(splitLevel(member).actor)
        : canBeHeld(member),
    );
  }

  /** @param held Keys and levels. */
  reach(held: Iterable<string>): Reach {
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
        for (const seat of this.seats.get(member) ?? []) if (isMetWith(seat)) queue.push(seat.level);
      }
    };
    spread([...held], 0);
    for (const wait of this.waits) if (isMetWith(wait)) spread([wait.level], wait.seconds);
    return new Map([...met].filter(([member]) => isLevel(member)));
  }

  /** What everybody together can meet. An account that was not read is taken to have a holder. */
  reachOfAll(): Reach {
    return this.reach([...this.people, ...this.members.filter(isCodeLevel)]);
  }

  /** The level, then each permission above it. Any of them can sign what it can. */
  lineage(level: Level): Level[] {
    const parent = findPermission(this.directory, level)?.parent;
    return [level, ...(parent ? this.lineage(`${splitLevel(level).actor}@${parent}`) : [])];
  }

  /** Each key and level below the level, with a permission that lists it. */
  below(root: Level): Map<string, Level> {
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
