import { isCodeLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import type { Tally } from '../antelope/authority/weigh.js';

/** How far one permission is from its threshold. */
export interface Weight {
  level: Level;
  weight: number;
  threshold: number;
}

/** An account that only hands the decision on, as eosio does to its producers, is passed over. */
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

/** Of the declared permissions, the one that is furthest from being met. */
export function progressOf(tallies: readonly Tally[]): Weight | undefined {
  const shortfall = ({ weight, threshold }: Tally) => threshold - weight;
  const [furthest] = tallies.map(deciding).sort((a, b) => shortfall(b) - shortfall(a));
  return furthest && { level: furthest.level, weight: furthest.weight, threshold: furthest.threshold };
}
