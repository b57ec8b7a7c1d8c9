import type { Level } from '../antelope/authority/permissions.js';
import { count } from '../antelope/text.js';
import { formatTime, isExpired } from '../antelope/time.js';
import { forecast } from '../proposals/forecast.js';
import type { ProposalId } from '../proposals/msig-actions.js';
import { explainShortfall, membership, mismatches, usefulLevels } from '../proposals/shortfall.js';
import { standingOf } from '../proposals/standing.js';
import type { Standing } from '../proposals/standing.js';
import { hashOf } from '../proposals/store.js';
import type { Proposal, Store } from '../proposals/store.js';
import type { Wording } from '../proposals/wording.js';
import { reviewActions } from './decode-actions.js';
import type { Review, ReviewedApproval } from './types.js';

function listApprovals({ counting, invalidated, outstanding, check }: Standing): ReviewedApproval[] {
  const members = membership(check);
  const entry = (status: ReviewedApproval['status'], level: Level, time?: number): ReviewedApproval => ({
    level,
    status,
    time: time === undefined ? null : formatTime(time),
    member: members.has(level),
  });
  return [
    ...counting.map(({ level, time }) => entry('approved', level, time)),
    ...invalidated.map(({ level, time }) => entry('invalidated', level, time)),
    ...outstanding.map((level) => entry('requested', level)),
  ];
}

/** Why the proposal can no longer pass. Empty if it can. */
function deadEnds(
  proposal: Proposal,
  standing: Standing,
  requested: Level[],
  now: number,
  wording: Wording,
): string[] {
  const { state, check, delay, defect } = standing;
  if (state === 'expired') return ['It has expired. Anyone may cancel it.'];
  if (defect) return [`${defect} Cancel it and propose again.`];
  if (state === 'ready') return [];
  const offer = { levels: new Set(requested), delay };
  if (!check.accepts(offer)) {
    return [
      'It can no longer pass, even with every requested approval.',
      ...explainShortfall(check, offer, requested, wording),
    ];
  }
  const earliest = standing.earliestExecTime ?? now + delay * 1000;
  return isExpired(proposal.expiration, earliest)
    ? ['It can no longer pass: its delay would end after it expires.']
    : [];
}

export async function reviewProposal(store: Store, id: ProposalId): Promise<Review> {
  const proposal = await store.proposal(id);
  const proposed = proposal.transaction?.actions ?? [];
  const standing = await standingOf(store, proposal);
  const { check, delay, earliestExecTime } = standing;
  const [{ now }, { actions, warnings }, { dryRun, obstacles }] = await Promise.all([
    store.view.info(),
    reviewActions(store.view, proposed),
    forecast(store, proposed, check),
  ]);

  const approvals = listApprovals(standing);
  const requested = approvals.map(({ level }) => level);
  const permissions = check.tallies({ levels: new Set(standing.counting.map(({ level }) => level)), delay });
  const useful = usefulLevels(permissions);
  const fatal = deadEnds(proposal, standing, requested, now, store.wording);
  if (proposal.trailingBytes > 0) {
    warnings.push(`The hash covers ${count(proposal.trailingBytes, 'byte')} after the transaction.`);
  }
  if (proposal.transaction?.transaction_extensions.length) {
    warnings.push('The transaction has extensions, which are not shown.');
  }
  return {
    contract: store.contract,
    ...id,
    hash: hashOf(proposal),
    description: proposal.description,
    state: standing.state,
    now: formatTime(now),
    expiration: formatTime(proposal.expiration),
    delay_sec: delay,
    earliest_exec_time: earliestExecTime === undefined ? null : formatTime(earliestExecTime),
    actions,
    permissions,
    approvals,
    can_pass: fatal.length === 0,
    could_complete: approvals
      .filter(({ level, status }) => status !== 'approved' && useful.has(level))
      .map(({ level }) => level),
    dry_run: dryRun,
    obstacles: [...new Set([...fatal, ...mismatches(check, requested), ...obstacles])],
    warnings,
  };
}
