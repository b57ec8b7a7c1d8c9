// Whom a new proposal asks for approval.
import { AuthorityCheck } from '../antelope/authority/check.js';
import { compareLevels, findPermission, isCodeLevel, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { badInput, refused } from '../antelope/errors.js';
import { canBeHeld } from '../antelope/keys.js';
import { count } from '../antelope/text.js';
import { loadMembers } from '../chain/directory.js';
import { topProducers } from '../chain/neighbours.js';
import { MAX_LEVELS } from './levels.js';
import { whyCannotApprove } from '../msig/approvers.js';
import { explainRequest, membership, mismatches } from '../msig/shortfall.js';
import type { Target } from '../msig/target.js';

export interface Request {
  requested: Level[];
  notes: string[];
  warnings: string[];
}

/**
 * The members that can approve, by their keys or as multisigs of their own. A declared level needs a key.
 * A member whose link is missing is requested too, because the link can be added later and a request cannot.
 */
function ableMembers(check: AuthorityCheck): Level[] {
  const holdsKey = (level: Level) =>
    findPermission(check.directory, level)?.authority.keys.some(({ key }) => canBeHeld(key));
  const members = [...membership(check).keys()];
  return members.filter(
    (level) => check.canSign(level) && (holdsKey(level) || !check.declared.includes(level)),
  );
}

async function defaultRequest({ view, contract }: Target, check: AuthorityCheck): Promise<Request> {
  const members = [...membership(check).keys()];
  const able = ableMembers(check);
  // A declared permission that has no key approves through its members, and needs no link.
  const warnings = members
    .filter((level) => !isCodeLevel(level) && (able.includes(level) || !check.canSign(level)))
    .flatMap((level) => whyCannotApprove(check, contract, level) ?? []);
  const needsProducers = members.some((level) => splitLevel(level).actor === 'eosio.prods');
  const producers = needsProducers ? await topProducers(view) : [];
  if (!producers) {
    warnings.push(
      'The node does not list the producers, so only those now seated are requested. A change of schedule can then end this proposal.',
    );
  }
  const standby = (producers ?? [])
    .map((name) => `${name}@active`)
    .filter((level) => !members.includes(level));
  const notes =
    standby.length > 0
      ? [`The request includes ${count(standby.length, 'standby producer')}, in case the schedule changes.`]
      : [];
  return { requested: [...able, ...standby].sort(compareLevels), notes, warnings };
}

async function givenRequest(
  { view, contract }: Target,
  check: AuthorityCheck,
  requested: Level[],
  delay: number,
): Promise<Request> {
  const directory = new Map(check.directory);
  await loadMembers(view, directory, requested, { maxDepth: check.limits.maxAuthorityDepth });
  const wider = new AuthorityCheck([], directory, check.limits);
  const causes = requested.map((level) => {
    const { actor } = splitLevel(level);
    return directory.has(actor)
      ? whyCannotApprove(wider, contract, level)
      : `${level} cannot approve: the account ${actor} does not exist.`;
  });
  const warnings = causes.flatMap((cause) => cause ?? []);
  const able = new Set(requested.filter((_, i) => !causes[i]));
  if (warnings.length > 0 && !check.accepts({ levels: able, delay })) {
    warnings.push('The other requested levels cannot pass it.');
  }
  return { requested, notes: [], warnings };
}

/** Refuses, as the contract would, if all of them together would not suffice. */
export async function chooseRequest(
  target: Target,
  check: AuthorityCheck,
  given: readonly Level[] | undefined,
  delay: number,
): Promise<Request> {
  const { wording } = target;
  const chosen = given ? undefined : await defaultRequest(target, check);
  const requested = chosen?.requested ?? [...new Set(given)];
  if (requested.length > MAX_LEVELS) {
    throw badInput('too_large', 'More than 1,000 levels are requested.', [
      `Name fewer with ${wording.request}.`,
    ]);
  }
  const offer = { levels: new Set(requested), delay };
  if (requested.length === 0 || !(check.accepts(offer) || (check.doubt && !check.flaw))) {
    const summary =
      requested.length > 0
        ? 'Even with every requested approval:'
        : `Nobody is asked to approve. Name someone with ${wording.request}.`;
    const causes = explainRequest(target, check, requested, delay);
    const advice = check.flaw ? causes : [...new Set([summary, ...causes, ...(chosen?.warnings ?? [])])];
    throw refused('not_enough_approvals', 'transaction authorization failed', advice);
  }
  const request = chosen ?? (await givenRequest(target, check, requested, delay));
  if (check.doubt) {
    request.warnings.push(`Whether the requested levels suffice cannot be told: ${check.doubt}.`);
  }
  return { ...request, warnings: [...mismatches(check, requested), ...request.warnings] };
}
