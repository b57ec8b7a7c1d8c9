// Puts into words why an offer falls short, and who could make it up.
import type { Action } from '@wharfkit/antelope';
import { systemData } from '../antelope/abi/system.js';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { findPermission, isCodeLevel, levelOf, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import type { Flaw } from '../antelope/authority/relevance.js';
import { weigh } from '../antelope/authority/weigh.js';
import type { Member, Tally } from '../antelope/authority/weigh.js';
import { formatDuration } from '../antelope/time.js';
import { approversOf, canNeverPass, openLevels, whyCannotApprove } from './approvers.js';
import type { Approvals } from './approvers.js';
import type { Standing } from './standing.js';
import type { Target } from './target.js';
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

/** What can still be done about a shortfall. */
interface Prospects {
  /** The permissions that could approve. */
  able: ReadonlySet<Level>;
  /** Why a member cannot add its weight. Undefined if there is nothing to say. */
  whyNot(level: Level): string | undefined;
}

function shortfalls(check: AuthorityCheck, offer: Approvals, { able, whyNot }: Prospects): string[] {
  const best = { ...offer, levels: new Set([...offer.levels, ...able]) };
  // A member that is a multisig itself adds its weight once enough of its own members approve.
  const canAdd = (level: Level) => weigh(level, best, check.directory, check.limits).satisfied;
  return unmet(check.tallies(offer)).flatMap((tally) => {
    const { level, weight, threshold } = tally;
    const absent = absentAccounts(tally);
    const suppliers = absent.filter((member) => canAdd(member.level));
    const isDeclared = check.declared.includes(level);
    if (suppliers.length === 0 && !isDeclared) return [];
    const names = suppliers.map((member) => `${member.level} (${member.weight})`).join(', ');
    const itself = able.has(level)
      ? `It takes an approval by ${level} itself.`
      : absent.length === 0 && whyNot(level);
    const remedy = names ? `Weight can come from ${names}.` : itself;
    const short = `${level} has weight ${weight} of ${threshold}, and is short by ${threshold - weight}.`;
    return [
      remedy ? `${short} ${remedy}` : short,
      ...absent.flatMap((member) => (suppliers.includes(member) ? [] : (whyNot(member.level) ?? []))),
    ];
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
function delayAdvice(check: AuthorityCheck, offer: Approvals, wording: Wording): string[] {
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

/** The index of the action that creates the permission or its account, or -1. */
function creatorOf(level: Level, actions: readonly Action[]): number {
  return actions.findIndex((action) => {
    const [update, created] = [systemData('updateauth', action), systemData('newaccount', action)];
    return update
      ? levelOf({ actor: update.account, permission: update.permission }) === level
      : created?.name.equals(splitLevel(level).actor);
  });
}

function explainFlaw({ message, missing = '' }: Flaw, actions: readonly Action[]): string[] {
  const index = creatorOf(missing, actions);
  // The last action cannot be one that another relies on.
  if (index < 0 || index === actions.length - 1) return [`No approval can help: ${message}.`];
  return [
    `No approval can help: action ${index + 1} creates ${missing}, but the chain checks every action's authority before any of them runs.`,
    `Split the proposal after action ${index + 1}, and propose the rest once the first part has run.`,
  ];
}

function explainShortfall(
  check: AuthorityCheck,
  offer: Approvals,
  requested: readonly Level[],
  prospects: Prospects,
  wording: Wording,
): string[] {
  if (check.flaw) return explainFlaw(check.flaw, check.actions);
  const doubt = check.doubt ? [`These weights may not be the chain's: ${check.doubt}.`] : [];
  return [
    ...new Set(shortfalls(check, offer, prospects)),
    ...mismatches(check, requested),
    ...delayAdvice(check, offer, wording),
    ...doubt,
  ];
}

/** Why a new proposal's requested permissions do not suffice. Any member can still be added to the request. */
export function explainRequest(
  { contract, wording }: Target,
  check: AuthorityCheck,
  requested: readonly Level[],
  delay: number,
): string[] {
  const whyNot = (level: Level) =>
    isCodeLevel(level) ? undefined : whyCannotApprove(check, contract, level);
  const able = new Set(
    [...membership(check).keys()].filter((level) => !whyCannotApprove(check, contract, level)),
  );
  return explainShortfall(check, { levels: new Set(requested), delay }, requested, { able, whyNot }, wording);
}

/** Why these approvals of a stored proposal do not suffice. Only the permissions that it requested can add to them. */
export function explainApprovals(standing: Standing, offer: Approvals, wording: Wording): string[] {
  const { check, counting } = standing;
  const requested = [...counting.map(({ level }) => level), ...openLevels(standing)];
  const { able, unable } = approversOf(standing);
  const whyNot = (level: Level) =>
    requested.includes(level) || isCodeLevel(level)
      ? unable.get(level)
      : `${level} was not requested, so it cannot approve this proposal.`;
  return explainShortfall(check, offer, requested, { able: new Set(able), whyNot }, wording);
}

/** Names the members that can still approve. Other requested permissions are left out, because they add no weight. */
export function whoCanApprove(standing: Standing): string {
  const members = membership(standing.check);
  const approvers = approversOf(standing);
  if (!standing.doubt && canNeverPass(standing.check, approvers)) {
    return 'The proposal can no longer pass. Cancel it and propose again.';
  }
  const able = approvers.able.filter((level) => members.has(level));
  if (able.length > 0) return `These can still approve: ${able.join(', ')}.`;
  return standing.doubt ? 'Review the proposal to see whom it asks.' : 'No other member can approve it.';
}
