// Works out whether a proposal can still pass, when it can be executed, and whose approval it still needs.
import type { Level } from '../antelope/authority/permissions.js';
import { formatTime, isExpired } from '../antelope/time.js';
import { approversOf } from './approvers.js';
import type { Approvers } from './approvers.js';
import { explainApprovals, usefulLevels } from './explain-approvals.js';
import { talliesOf } from './status.js';
import type { ProposalStatus } from './status.js';
import type { Wording } from './wording.js';

export interface PassCheck {
  earliest_exec_time: string | null;
  can_pass: boolean;
  could_complete: Level[];
  /** Why the proposal can no longer pass. Empty if it can. */
  blockers: string[];
  /** For each requested permission that cannot approve, the reason. Reasons already in `blockers` are left out. */
  unable: string[];
}

function blockersOf(
  status: ProposalStatus,
  { best, waitsForLink }: Approvers,
  expiration: number,
  now: number,
  wording: Wording,
): string[] {
  const { state, check, delay, defect } = status;
  if (state === 'expired') return ['The proposal has expired. Anyone may cancel it.'];
  if (defect) return [`${defect} Cancel it and propose again.`];
  if (state === 'ready') return [];
  if (!check.accepts(best) && (check.problem || !status.doubt)) {
    return [
      waitsForLink
        ? 'The proposal cannot pass until a signer changes a permission link, even if all other requested signers approve.'
        : 'The proposal can no longer pass, even with every requested approval. It could pass again only if the permissions change.',
      ...explainApprovals(status, best, wording),
    ];
  }
  const earliest = status.earliestExecTime ?? now + delay * 1000;
  return isExpired(expiration, earliest)
    ? ['The proposal can no longer pass, because its delay would end after it expires.']
    : [];
}

export function checkCanPass(
  status: ProposalStatus,
  expiration: number,
  now: number,
  wording: Wording,
): PassCheck {
  const { state, defect, earliestExecTime } = status;
  const approvers = approversOf(status);
  const blockers = blockersOf(status, approvers, expiration, now, wording);
  const useful = usefulLevels(talliesOf(status));
  const isOver = state === 'expired' || defect !== undefined;
  return {
    earliest_exec_time: earliestExecTime === undefined ? null : formatTime(earliestExecTime),
    can_pass: blockers.length === 0,
    could_complete: isOver ? [] : approvers.able.filter((level) => useful.has(level)),
    blockers,
    unable: [...approvers.unable.values()].filter((reason) => !blockers.includes(reason)),
  };
}
