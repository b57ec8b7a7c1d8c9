// Who can still approve a proposal. Every piece of advice about approvals takes its answer from here.
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { findPermission, isCodeLevel, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { findFlaw, linkedPermission } from '../antelope/authority/relevance.js';
import type { Offer } from '../antelope/authority/weigh.js';
import { rawAction } from '../antelope/builders.js';
import type { Ballot, Standing } from './standing.js';

export type Approvals = Offer & { levels: Set<Level> };

export interface Approvers {
  /** The requested permissions that have no approval that counts, and could send one now. */
  able: Level[];
  /** The requested permissions that could not, each with the reason as a sentence. */
  unable: Map<Level, string>;
  /** The approvals that count, together with those of all who are able. */
  best: Approvals;
  /** The proposal could pass, but only if a signer first links `approve` to the requested permission. */
  waitsForLink: boolean;
}

/** The requested permissions that have no approval that counts. */
export function openLevels({ invalidated, outstanding }: Ballot): Level[] {
  return [...invalidated.map(({ level }) => level), ...outstanding];
}

/** Whether the account's links let this permission sign `approve`. */
export function maySignApprove({ directory }: AuthorityCheck, contract: string, level: Level): boolean {
  return !findFlaw(directory, rawAction(contract, 'approve', level));
}

/** Why the permission could not send the contract's `approve` now. Undefined if it could, or was not read. */
export function whyCannotApprove(check: AuthorityCheck, contract: string, level: Level): string | undefined {
  const { directory } = check;
  const { actor } = splitLevel(level);
  if (isCodeLevel(level)) {
    return `${level} can never approve: it stands for a contract's code, which cannot sign as that.`;
  }
  if (!directory.has(actor)) return undefined;
  if (!findPermission(directory, level)) return `${level} cannot approve: that permission does not exist.`;
  if (!check.canSign(level)) {
    return `${level} can never approve: it is locked, as nobody can hold what it needs.`;
  }
  if (maySignApprove(check, contract, level)) return undefined;
  const linked = linkedPermission(directory, actor, contract, 'approve');
  const cause = linked ? `is linked to ${actor}@${linked}` : 'is not linked to it';
  return `${level} cannot approve now: ${contract}::approve ${cause}. ${actor} must link that action to ${level} first.`;
}

export function approversOf(standing: Standing): Approvers {
  const { check, contract, counting, delay } = standing;
  const open = openLevels(standing);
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
    check.accepts(offerWith(open.filter((level) => check.canSign(level))));
  return { able, unable, best, waitsForLink };
}

/** Whether the requested permissions fall short even if they all approve, and no change of a link would help. */
export function canNeverPass(check: AuthorityCheck, { best, waitsForLink }: Approvers): boolean {
  return !waitsForLink && !check.accepts(best);
}

/** Whether it cannot pass unless a signer who declined approves after all. */
export function isRejected(standing: Standing): boolean {
  const { declined, doubt, check } = standing;
  if (declined.length === 0 || doubt) return false;
  const { best } = approversOf(standing);
  for (const level of declined) best.levels.delete(level);
  return best.levels.size === 0 || !check.accepts(best);
}
