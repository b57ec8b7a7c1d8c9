// Explains why a set of approvals is not enough, and who could add the missing weight.
import type { Action } from '@wharfkit/antelope';
import { systemData } from '../antelope/abi/system.js';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import {
  findPermission,
  isCodeLevel,
  levelOf,
  splitLevel,
  totalWeight,
} from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import type { AuthorizationProblem } from '../antelope/authority/declared-permissions.js';
import { tallyPermission } from '../antelope/authority/tally.js';
import type { Member, Tally } from '../antelope/authority/tally.js';
import { isUsableKey } from '../antelope/keys.js';
import { formatDuration } from '../antelope/time.js';
import { approversOf, canNeverPass, openLevels, whyCannotApprove } from './approvers.js';
import type { Approvals } from './approvers.js';
import type { ProposalStatus } from './status.js';
import type { MsigContext } from './context.js';
import type { Wording } from './wording.js';

/** Maps the declared permissions and their signers, at any depth, to a permission that lists each one. */
export function listedSigners(check: AuthorityCheck): Map<Level, Level> {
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
  provided: Approvals,
  { able, whyNot }: PossibleApprovers,
): string[] {
  const best = { ...provided, levels: new Set([...provided.levels, ...able]) };
  // A signer that is itself a multisig adds its weight once enough of its own signers approve.
  const canAdd = (level: Level) => tallyPermission(level, best, check.directory, check.limits).satisfied;
  return unmet(check.tallies(provided)).flatMap((tally) => {
    const { level, weight, threshold } = tally;
    const absent = absentAccounts(tally);
    const suppliers = absent.filter((member) => canAdd(member.level));
    const isDeclared = check.declared.includes(level);
    const hasWait = tally.members.some(({ kind }) => kind === 'wait');
    if (suppliers.length === 0 && !isDeclared && !hasWait) return [];
    const names = suppliers.map((member) => `${member.level} (weight ${member.weight})`).join(', ');
    // A nested permission's reason is already shown under the permission that lists it, so do not repeat it.
    const reason = isDeclared && absent.length === 0 && whyNot(level);
    const itself = able.has(level) ? `${level} itself must approve.` : reason;
    const remedy = names ? `More weight can come from ${names}.` : itself;
    const short = `${level} has weight ${weight} of ${threshold}, and needs ${threshold - weight} more.`;
    return [
      remedy ? `${short} ${remedy}` : short,
      ...absent.flatMap((member) => (suppliers.includes(member) ? [] : (whyNot(member.level) ?? []))),
    ];
  });
}

/** Warns about each requested permission that has the right account but the wrong permission name. */
export function wrongPermissionWarnings(check: AuthorityCheck, requested: readonly Level[]): string[] {
  const listedBy = listedSigners(check);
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
function delayAdvice(check: AuthorityCheck, provided: Approvals, wording: Wording): string[] {
  const waits = [...listedSigners(check).keys()].flatMap(
    (level) => findPermission(check.directory, level)?.authority.waits ?? [],
  );
  const longer = [...new Set(waits.map(({ seconds }) => seconds))].filter(
    (seconds) => seconds > provided.delay,
  );
  const enough = longer
    .sort((a, b) => a - b)
    .find((delay) => provided.levels.size > 0 && check.accepts({ ...provided, delay }));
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

function explainAuthorizationProblem(
  { message, missing = '' }: AuthorizationProblem,
  actions: readonly Action[],
): string[] {
  const index = creatorOf(missing, actions);
  // Splitting cannot help if the permission is created by the last action, because no later action uses it.
  if (index < 0 || index === actions.length - 1) return [`No approval can help, because ${message}.`];
  return [
    `No approval can help. Action ${index + 1} creates ${missing}, but the chain checks the authority of every action before it runs the first one.`,
    `Split the proposal after action ${index + 1}. Propose the second part after the first part has been executed.`,
  ];
}

function ownKeysSuffice({ directory }: AuthorityCheck, level: Level): boolean {
  const { keys = [], threshold = 1 } = findPermission(directory, level)?.authority ?? {};
  return totalWeight(keys.filter(({ key }) => isUsableKey(key))) >= threshold;
}

function explainShortfall(
  check: AuthorityCheck,
  provided: Approvals,
  requested: readonly Level[],
  approvers: PossibleApprovers,
  wording: Wording,
): string[] {
  if (check.problem) return explainAuthorizationProblem(check.problem, check.actions);
  const doubt = check.doubt ? [`The chain may count different weights, because ${check.doubt}.`] : [];
  const longerDelay = delayAdvice(check, provided, wording);
  // A declared permission that is behind a time lock must not be told to approve by itself, unless its keys are enough.
  const able = [...approvers.able].filter(
    (level) => longerDelay.length === 0 || !check.declared.includes(level) || ownKeysSuffice(check, level),
  );
  return [
    ...longerDelay,
    ...new Set(explainWeights(check, provided, { ...approvers, able: new Set(able) })),
    ...wrongPermissionWarnings(check, requested),
    ...doubt,
  ];
}

/** Says why a new proposal's requested permissions are not enough. Any signer can still be added to the request. */
export function explainRequest(
  { contract, wording }: MsigContext,
  check: AuthorityCheck,
  requested: readonly Level[],
  delay: number,
): string[] {
  const whyNot = (level: Level) =>
    isCodeLevel(level) ? undefined : whyCannotApprove(check, contract, level);
  const able = new Set(
    [...listedSigners(check).keys()].filter((level) => !whyCannotApprove(check, contract, level)),
  );
  return explainShortfall(check, { levels: new Set(requested), delay }, requested, { able, whyNot }, wording);
}

/** Says why these approvals of a stored proposal are not enough. Only its requested permissions can still approve. */
export function explainApprovals(status: ProposalStatus, provided: Approvals, wording: Wording): string[] {
  const { check, counting } = status;
  const requested = [...counting.map(({ level }) => level), ...openLevels(status)];
  const { able, unable } = approversOf(status);
  const whyNot = (level: Level) =>
    requested.includes(level) || isCodeLevel(level)
      ? unable.get(level)
      : `${level} was not requested, so it cannot approve this proposal.`;
  return explainShortfall(check, provided, requested, { able: new Set(able), whyNot }, wording);
}

/** Names the signers that can still approve. Other requested permissions are left out, as they add no weight. */
export function whoCanApprove(status: ProposalStatus): string {
  const members = listedSigners(status.check);
  const approvers = approversOf(status);
  if (!status.doubt && canNeverPass(status.check, approvers)) {
    return 'The proposal can no longer pass. Cancel it and propose again.';
  }
  const able = approvers.able.filter((level) => members.has(level));
  if (able.length > 0) return `These signers can still approve: ${able.join(', ')}.`;
  return status.doubt
    ? 'Review the proposal to see whose approval is requested.'
    : 'No other signer can approve the proposal.';
}
