// Chooses the permissions that a new proposal requests approval from.
import { AuthorityCheck } from '../antelope/authority/check.js';
import { compareLevels, isCodeLevel, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { badInput, refused } from '../antelope/errors.js';
import { count } from '../antelope/text.js';
import { loadSigners } from '../chain/directory.js';
import { topProducers } from '../chain/related-accounts.js';
import { MAX_LEVELS, TOO_MANY_LEVELS } from './levels.js';
import { hasUsableKey, isGate, whyCannotApprove } from '../msig/approvers.js';
import { explainRequest, listedSigners, wrongPermissionWarnings } from '../msig/explain-approvals.js';
import type { MsigContext } from '../msig/context.js';

interface RequestedApprovals {
  requested: Level[];
  notes: string[];
  warnings: string[];
}

/**
 * The signers that can approve, with their own keys or as multisigs. A permission that an action declares counts only
 * if it has a key. A signer without the necessary permission link is included, because the link can be added later but
 * the requested approvals cannot be changed.
 */
function ableSigners(check: AuthorityCheck, contract: string, delay: number): Level[] {
  const able = [...listedSigners(check).keys()].filter(
    (level) => check.canSign(level) && (hasUsableKey(check, level) || !check.declared.includes(level)),
  );
  // A time lock's gate is requested so that its guardian sees the proposal. But if the delay is too short to pass the
  // gate, requesting it would only make the contract accept a proposal that cannot run.
  const others = able.filter((level) => !isGate(check, contract, level));
  return check.accepts({ levels: new Set(others), delay }) ? able : others;
}

async function defaultRequest(
  { view, contract }: MsigContext,
  check: AuthorityCheck,
  delay: number,
): Promise<RequestedApprovals> {
  const members = [...listedSigners(check).keys()];
  const able = ableSigners(check, contract, delay);
  // A declared permission that has no key approves through its signers, so it needs no permission link.
  const warnings = members
    .filter((level) => !isCodeLevel(level) && (able.includes(level) || !check.canSign(level)))
    .flatMap((level) => whyCannotApprove(check, contract, level) ?? []);
  const needsProducers = members.some((level) => splitLevel(level).actor === 'eosio.prods');
  const producers = needsProducers ? await topProducers(view) : [];
  if (!producers) {
    warnings.push(
      'The node does not list the block producers, so approval is requested only from the current producers. If the schedule changes, this proposal may no longer be able to pass.',
    );
  }
  const standby = (producers ?? [])
    .map((name) => `${name}@active`)
    .filter((level) => !members.includes(level));
  const notes =
    standby.length > 0
      ? [
          `Approval is also requested from ${count(standby.length, 'standby producer')}, in case the schedule changes.`,
        ]
      : [];
  return { requested: [...able, ...standby].sort(compareLevels), notes, warnings };
}

async function givenRequest(
  { view, contract }: MsigContext,
  check: AuthorityCheck,
  requested: Level[],
  delay: number,
): Promise<RequestedApprovals> {
  const directory = new Map(check.directory);
  await loadSigners(view, directory, requested, { maxDepth: check.limits.maxAuthorityDepth });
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
    warnings.push('The other requested permissions cannot pass the proposal on their own.');
  }
  return { requested, notes: [], warnings };
}

/** Throws, as the contract would, if all the requested approvals together would not meet the threshold. */
export async function chooseRequest(
  context: MsigContext,
  check: AuthorityCheck,
  given: readonly Level[] | undefined,
  delay: number,
): Promise<RequestedApprovals> {
  const { wording } = context;
  const chosen = given ? undefined : await defaultRequest(context, check, delay);
  const requested = chosen?.requested ?? [...new Set(given)];
  if (requested.length > MAX_LEVELS) {
    throw badInput('too_large', TOO_MANY_LEVELS, [`List fewer permissions with ${wording.request}.`]);
  }
  const offer = { levels: new Set(requested), delay };
  if (requested.length === 0 || !(check.accepts(offer) || (check.doubt && !check.problem))) {
    const summary =
      requested.length > 0
        ? 'The proposal could not pass even with every requested approval.'
        : `No approvals are requested. List the permissions that should approve with ${wording.request}.`;
    const causes = explainRequest(context, check, requested, delay);
    const advice = check.problem ? causes : [...new Set([summary, ...causes, ...(chosen?.warnings ?? [])])];
    throw refused('not_enough_approvals', 'transaction authorization failed', advice);
  }
  const request = chosen ?? (await givenRequest(context, check, requested, delay));
  if (check.doubt) {
    request.warnings.push(`Cannot tell whether the requested approvals are enough, because ${check.doubt}.`);
  }
  return { ...request, warnings: [...wrongPermissionWarnings(check, requested), ...request.warnings] };
}
