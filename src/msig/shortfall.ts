// Explains why a set of approvals is not enough, and who could add the missing weight.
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

/** Maps the declared permissions and their signers, at any depth, to a permission that lists each one. */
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

/** The tallies that are below their threshold, starting with the declared permissions. */
function unmet(tallies: Tally[]): Tally[] {
  const below = (tally: Tally) =>
    tally.members.flatMap((member) => (member.kind === 'account' && member.tally) || []);
  return tallies.filter((tally) => !tally.satisfied).flatMap((tally) => [tally, ...unmet(below(tally))]);
}

function absentAccounts(tally: Tally): (Member & { kind: 'account' })[] {
  return tally.members.flatMap((member) => (member.kind === 'account' && !member.counted ? [member] : []));
}

/** The permissions whose approval would add weight to a permission that is below its threshold. */
export function usefulLevels(tallies: Tally[]): Set<Level> {
  return new Set(
    unmet(tallies).flatMap((tally) => [tally.level, ...absentAccounts(tally).map(({ level }) => level)]),
  );
}

interface PossibleApprovers {
  /** The permissions that could approve. */
  able: ReadonlySet<Level>;
  /** Says why a signer cannot add its weight. Returns undefined if no reason needs to be shown. */
  whyNot(level: Level): string | undefined;
}

function explainWeights(
  check: AuthorityCheck,
  offer: Approvals,
  { able, whyNot }: PossibleApprovers,
): string[] {
  const best = { ...offer, levels: new Set([...offer.levels, ...able]) };
  // A signer that is itself a multisig adds its weight once enough of its own signers approve.
  const canAdd = (level: Level) => weigh(level, best, check.directory, check.limits).satisfied;
  return unmet(check.tallies(offer)).flatMap((tally) => {
    const { level, weight, threshold } = tally;
    const absent = absentAccounts(tally);
    const suppliers = absent.filter((member) => canAdd(member.level));
    const isDeclared = check.declared.includes(level);
    if (suppliers.length === 0 && !isDeclared) return [];
    const names = suppliers.map((member) => `${member.level} (weight ${member.weight})`).join(', ');
    const itself = able.has(level) ? `${level} itself must approve.` : absent.length === 0 && whyNot(level);
    const remedy = names ? `More weight can come from ${names}.` : itself;
    const short = `${level} has weight ${weight} of ${threshold}, and needs ${threshold - weight} more.`;
    return [
      remedy ? `${short} ${remedy}` : short,
      ...absent.flatMap((member) => (suppliers.includes(member) ? [] : (whyNot(member.level) ?? []))),
    ];
  });
}

/** Warns about each requested permission that has the right account but the wrong permission name. */
export function mismatches(check: AuthorityCheck, requested: readonly Level[]): string[] {
  const listedBy = membership(check);
  const requestedSet = new Set(requested);
  const unrequested = [...listedBy].filter(([level]) => !requestedSet.has(level) && !isCodeLevel(level));
  return requested
    .filter((level) => !listedBy.has(level))
    .flatMap((level) => {
      const [meant, parent] =
        unrequested.find(([other]) => splitLevel(other).actor === splitLevel(level).actor) ?? [];
      const fact = meant === parent ? `the actions declare ${meant}` : `${parent} lists ${meant}`;
      return meant
        ? [`${level} is requested, but ${fact}. An approval by ${level} does not count for ${meant}.`]
        : [];
    });
}

/** Suggests the shortest delay with which these approvals would be enough. */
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
    `A wait would add the missing weight if the actions were proposed with ${wording.withDelay(formatDuration(enough))}.`,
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
  // Splitting cannot help if the permission is created by the last action, because no later action uses it.
  if (index < 0 || index === actions.length - 1) return [`No approval can help, because ${message}.`];
  return [
    `No approval can help. Action ${index + 1} creates ${missing}, but the chain checks the authority of every action before it runs the first one.`,
    `Split the proposal after action ${index + 1}. Propose the second part after the first part has been executed.`,
  ];
}

function explainShortfall(
  check: AuthorityCheck,
  offer: Approvals,
  requested: readonly Level[],
  approvers: PossibleApprovers,
  wording: Wording,
): string[] {
  if (check.flaw) return explainFlaw(check.flaw, check.actions);
  const doubt = check.doubt ? [`The chain may count different weights, because ${check.doubt}.`] : [];
  return [
    ...new Set(explainWeights(check, offer, approvers)),
    ...mismatches(check, requested),
    ...delayAdvice(check, offer, wording),
    ...doubt,
  ];
}

/** Says why a new proposal's requested permissions are not enough. Any signer can still be added to the request. */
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

/** Says why these approvals of a stored proposal are not enough. Only its requested permissions can still approve. */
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

/** Names the signers that can still approve. Other requested permissions are left out, as they add no weight. */
export function whoCanApprove(standing: Standing): string {
  const members = membership(standing.check);
  const approvers = approversOf(standing);
  if (!standing.doubt && canNeverPass(standing.check, approvers)) {
    return 'The proposal can no longer pass. Cancel it and propose again.';
  }
  const able = approvers.able.filter((level) => members.has(level));
  if (able.length > 0) return `These signers can still approve: ${able.join(', ')}.`;
  return standing.doubt
    ? 'Review the proposal to see whose approval is requested.'
    : 'No other signer can approve the proposal.';
}
