// Works out who can still approve a proposal. All advice about approvals uses this file, so that it stays consistent.
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { findPermission, isCodeLevel, splitLevel, totalWeight } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { findAuthorizationProblem, linkedPermission } from '../antelope/authority/declared-permissions.js';
import type { ProvidedAuth } from '../antelope/authority/tally.js';
import { rawAction } from '../antelope/builders.js';
import { isUsableKey } from '../antelope/keys.js';
import { listed } from '../antelope/text.js';
import type { ApprovalGroups, ProposalStatus } from './status.js';

export type Approvals = ProvidedAuth & { levels: Set<Level> };

export interface Approvers {
  /** The requested permissions that have no approval that counts, and could approve now. */
  able: Level[];
  /** The requested permissions that cannot approve now, each with the reason in whole sentences. */
  unable: Map<Level, string>;
  /** The best case: the approvals that count, plus an approval from every permission in `able`. */
  best: Approvals;
  /** The proposal could pass, but only if a signer first links `approve` to the requested permission. */
  waitsForLink: boolean;
}

/** The requested permissions that have no approval that counts. */
export function openLevels({ invalidated, outstanding }: ApprovalGroups): Level[] {
  return [...invalidated.map(({ level }) => level), ...outstanding];
}

/** Whether the account's permission links allow this permission to sign `approve`. */
export function maySignApprove({ directory }: AuthorityCheck, contract: string, level: Level): boolean {
  return !findAuthorizationProblem(directory, rawAction(contract, 'approve', level));
}

export function hasUsableKey({ directory }: AuthorityCheck, level: Level): boolean {
  return findPermission(directory, level)?.authority.keys.some(({ key }) => isUsableKey(key)) ?? false;
}

/**
 * True for a permission like the gate of a time lock: it has a wait, is not linked to `approve`, and needs no key.
 * Never suggest linking it: its own approval would still count after the guardian has closed the gate.
 */
export function isGate(check: AuthorityCheck, contract: string, level: Level): boolean {
  const authority = findPermission(check.directory, level)?.authority;
  if (!authority?.waits.length || maySignApprove(check, contract, level)) return false;
  const { waits, accounts, threshold } = authority;
  return totalWeight([...waits, ...accounts]) >= threshold || !hasUsableKey(check, level);
}

/** The gates among these requested permissions of a proposal. */
export const gatesAmong = ({ check, contract }: ProposalStatus, levels: readonly Level[]): Level[] =>
  levels.filter((level) => isGate(check, contract, level));

/** Explains a gate to its guardian, who might otherwise believe that not approving is enough to stop a proposal. */
export const gateAdvice = (level: Level): string =>
  `${level} works as the gate of a time lock. The gate does not have to approve: its weight counts when its signers have approved and its wait has passed. The gate stops a proposal only while it is closed. To close it, replace the signers in ${level} with an account that will not approve, and do not lower the threshold.`;

/** `isGate` can miss a closed gate that has a key. So this warning goes with any advice to link a permission with a wait. */
export function warningBeforeLinking({ directory }: AuthorityCheck, level: Level): string[] {
  if (!findPermission(directory, level)?.authority.waits.length) return [];
  return [
    `If ${level} is the gate of a time lock, do not link it. Its approval would still count after the gate is closed.`,
  ];
}

/** Says why the permission cannot approve now. Returns undefined if it can, or if its account was not read. */
export function whyCannotApprove(check: AuthorityCheck, contract: string, level: Level): string | undefined {
  const { directory } = check;
  const { actor } = splitLevel(level);
  if (isCodeLevel(level)) {
    return `${level} can never approve, because it represents a contract's code and nobody can sign with it.`;
  }
  if (!directory.has(actor)) return undefined;
  if (!findPermission(directory, level)) {
    return `${level} cannot approve, because that permission does not exist.`;
  }
  if (!check.canSign(level)) {
    return `${level} can never approve, because it is locked. Nobody can provide the signatures that it needs.`;
  }
  if (maySignApprove(check, contract, level)) return undefined;
  const linked = linkedPermission(directory, actor, contract, 'approve');
  const action = `${contract}::approve`;
  const cause = linked
    ? `${actor}@${linked} is linked to ${action} instead`
    : `it is not linked to ${action}`;
  if (!hasUsableKey(check, level) || isGate(check, contract, level)) {
    return `${level} cannot approve directly, because ${cause}. It adds its weight when its own signers reach its threshold.`;
  }
  const reason = `${level} cannot approve now, because ${cause}. ${actor} must first link ${level} to that action.`;
  return [reason, ...warningBeforeLinking(check, level)].join(' ');
}

export function approversOf(status: ProposalStatus): Approvers {
  const { check, contract, counting, delay } = status;
  const open = openLevels(status);
  const unable = new Map(
    open.flatMap((level) => {
      const reason = whyCannotApprove(check, contract, level);
      return reason ? [[level, reason] as const] : [];
    }),
  );
  const able = open.filter((level) => !unable.has(level));
  const offerWith = (levels: Level[]) => ({
    levels: new Set([...counting.map(({ level }) => level), ...levels]),
    delay,
  });
  const best = offerWith(able);
  const waitsForLink =
    unable.size > 0 &&
    !check.accepts(best) &&
    check.accepts(offerWith(open.filter((level) => check.canSign(level) && !isGate(check, contract, level))));
  return { able, unable, best, waitsForLink };
}

/** True if all requested approvals together are not enough, and changing a permission link would not help. */
export function canNeverPass(check: AuthorityCheck, { best, waitsForLink }: Approvers): boolean {
  return !waitsForLink && !check.accepts(best);
}

/** True if the proposal cannot pass unless a signer who declined approves after all. */
export function isRejected(status: ProposalStatus): boolean {
  const { declined, doubt, check } = status;
  if (declined.length === 0 || doubt) return false;
  const { best } = approversOf(status);
  for (const level of declined) best.levels.delete(level);
  return best.levels.size === 0 || !check.accepts(best);
}

/** A decline and a withdrawn approval look the same in the contract's tables, so the text names both. */
export const declineWords = (levels: readonly Level[]): string =>
  `${listed(levels)} declined or withdrew an approval`;
