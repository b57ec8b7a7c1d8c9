// Puts into words why an offer falls short, and who could make it up.
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { compareLevels, findPermission, isCodeLevel, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import type { Member, Offer, Tally } from '../antelope/authority/weigh.js';
import { formatDuration } from '../antelope/time.js';
import type { Wording } from './wording.js';

/** The declared levels and every level below them, each with a permission that lists it. */
export function membership(check: AuthorityCheck): Map<Level, Level> {
  const listedBy = new Map(check.declared.map((level) => [level, level]));
  let frontier = check.declared;
  for (let depth = 0; depth < check.limits.maxAuthorityDepth; depth++) {
    const next: Level[] = [];
    for (const parent of frontier) {
      for (const { level } of findPermission(check.directory, parent)?.authority.accounts ?? []) {
        if (!listedBy.has(level)) next.push(level);
        listedBy.set(level, listedBy.get(level) ?? parent);
      }
    }
    frontier = next;
  }
  return listedBy;
}

/** The members that hold keys, and so can approve by signing. */
export function signersOf(check: AuthorityCheck): Level[] {
  const holdsKeys = (level: Level) => Boolean(findPermission(check.directory, level)?.authority.keys.length);
  return [...membership(check).keys()].filter(holdsKeys).sort(compareLevels);
}

/** The tallies that fall short, from the declared ones down. */
function unmet(tallies: Tally[]): Tally[] {
  const below = (tally: Tally) =>
    tally.members.flatMap((member) => (member.kind === 'account' && member.tally) || []);
  return tallies.filter((tally) => !tally.satisfied).flatMap((tally) => [tally, ...unmet(below(tally))]);
}

function absentAccounts(tally: Tally): (Member & { kind: 'account' })[] {
  return tally.members.flatMap((member) => (member.kind === 'account' && !member.counted ? [member] : []));
}

/** The levels whose approval would add weight where it is short. */
export function usefulLevels(tallies: Tally[]): Set<Level> {
  return new Set(
    unmet(tallies).flatMap((tally) => [tally.level, ...absentAccounts(tally).map(({ level }) => level)]),
  );
}

function shortfalls(check: AuthorityCheck, offer: Offer): string[] {
  return unmet(check.tallies(offer)).flatMap((tally) => {
    const { level, weight, threshold } = tally;
    const suppliers = absentAccounts(tally).filter((member) => !isCodeLevel(member.level));
    const names = suppliers.map((member) => `${member.level} (${member.weight})`).join(', ');
    const short = `${level} has weight ${weight} of ${threshold}, and is short by ${threshold - weight}.`;
    if (names) return [`${short} Weight can come from ${names}.`];
    return check.declared.includes(level) ? [`${short} It takes an approval by ${level} itself.`] : [];
  });
}

/** Requests that name the right account with the wrong permission. */
export function mismatches(check: AuthorityCheck, requested: readonly Level[]): string[] {
  const listedBy = membership(check);
  const asked = new Set(requested);
  const unasked = [...listedBy].filter(([level]) => !asked.has(level) && !isCodeLevel(level));
  return requested
    .filter((level) => !listedBy.has(level))
    .flatMap((level) => {
      const [meant, parent] =
        unasked.find(([other]) => splitLevel(other).actor === splitLevel(level).actor) ?? [];
      const fact = meant === parent ? `the actions declare ${meant}` : `${parent} lists ${meant}`;
      return meant
        ? [`${level} is requested, but ${fact}. One permission does not stand in for another.`]
        : [];
    });
}

/** The shortest delay with which the offer would suffice. */
function delayAdvice(check: AuthorityCheck, offer: Offer, wording: Wording): string[] {
  const waits = [...membership(check).keys()].flatMap(
    (level) => findPermission(check.directory, level)?.authority.waits ?? [],
  );
  const longer = [...new Set(waits.map(({ seconds }) => seconds))].filter((seconds) => seconds > offer.delay);
  const enough = longer
    .sort((a, b) => a - b)
    .find((delay) => offer.levels.size > 0 && check.accepts({ ...offer, delay }));
  if (enough === undefined) return [];
  return [
    `A wait would supply the rest, if it were proposed with ${wording.withDelay(formatDuration(enough))}.`,
  ];
}

/** All that there is to say about an offer that does not suffice. */
export function explainShortfall(
  check: AuthorityCheck,
  offer: Offer,
  requested: readonly Level[],
  wording: Wording,
): string[] {
  if (check.flaw) return [`No approval can help: ${check.flaw.message}.`];
  return [
    ...shortfalls(check, offer),
    ...mismatches(check, requested),
    ...delayAdvice(check, offer, wording),
  ];
}
