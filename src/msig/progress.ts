import { isCodeLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import type { Tally } from '../antelope/authority/tally.js';

/** How close one permission is to its threshold. */
export interface Weight {
  /** The permission, written `account@permission`. */
  level: Level;
  /** The weight that the permission has from the approvals that still count, and from any waits. */
  weight: number;
  /** The weight that the permission needs. */
  threshold: number;
}

/** Skips a permission that only delegates to one other permission, as eosio does to its producers. */
function deciding(tally: Tally): Tally {
  const [only, ...others] = tally.members.filter(
    (member) => member.kind !== 'account' || !isCodeLevel(member.level),
  );
  const below =
    only?.kind === 'account' && others.length === 0 && only.weight >= tally.threshold
      ? only.tally
      : undefined;
  return below?.members.some(({ kind }) => kind === 'account') ? deciding(below) : tally;
}

/** Returns the progress of the declared permission that is furthest from its threshold. */
export function progressOf(tallies: readonly Tally[]): Weight | undefined {
  const shortfall = ({ weight, threshold }: Tally) => threshold - weight;
  const [furthest] = tallies.map(deciding).sort((a, b) => shortfall(b) - shortfall(a));
  return furthest && { level: furthest.level, weight: furthest.weight, threshold: furthest.threshold };
}
