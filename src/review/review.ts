import type { Level } from '../antelope/authority/permissions.js';
import { count } from '../antelope/text.js';
import { formatTime, isExpired } from '../antelope/time.js';
import { crossCheck, disagreement, requireAgreement } from '../chain/cross-check.js';
import type { Fact } from '../chain/cross-check.js';
import type { NodeLink } from '../chain/view.js';
import { forecast } from '../proposals/forecast.js';
import type { ProposalId } from '../proposals/msig-actions.js';
import { hashOf } from '../proposals/rows.js';
import { explainShortfall, membership, mismatches, usefulLevels, whyNever } from '../proposals/shortfall.js';
import { bestOffer, standingOf } from '../proposals/standing.js';
import type { Standing } from '../proposals/standing.js';
import { Store } from '../proposals/store.js';
import type { Proposal } from '../proposals/store.js';
import { Tables } from '../proposals/tables.js';
import type { Target } from '../proposals/target.js';
import type { Wording } from '../proposals/wording.js';
import { reviewActions } from './decode-actions.js';
import type { Review, ReviewedApproval } from './types.js';

function listApprovals(
  { counting, invalidated, outstanding, check }: Standing,
  { approvals }: Proposal,
): ReviewedApproval[] {
  const members = membership(check);
  const entry = (status: ReviewedApproval['status'], level: Level, time?: number): ReviewedApproval => ({
    level,
    status,
    time: time === undefined || approvals.isOld ? null : formatTime(time),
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
  const offer = bestOffer(standing);
  if (!check.accepts(offer) && (check.flaw || !standing.doubt)) {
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

function storedBytes(contract: string, wording: Wording, id: ProposalId): Fact {
  return {
    title: 'the stored transaction',
    async read(view) {
      const row = await new Tables({ view, contract, wording }).proposalRow(id);
      return row ? hashOf(row) : '';
    },
  };
}

/** @param second A node to hold the first one's answers against. */
export async function reviewProposal(target: Target, id: ProposalId, second?: NodeLink): Promise<Review> {
  const compare = async () =>
    second && crossCheck(target.view, second, [storedBytes(target.contract, target.wording, id)]);
  const store = await Store.openAt(target, id);
  // The first node could be hiding it.
  if (!(await store.find(id))) requireAgreement(await compare());
  const review = await reviewStored(store, id, await store.proposal(id));
  const cross_check = await compare();
  if (!cross_check) return review;
  if (cross_check.outcome === 'differs') review.warnings.unshift(disagreement(cross_check));
  if (cross_check.outcome === 'unknown') {
    review.warnings.push(`The cross-check could not be made. ${cross_check.reason}`);
  }
  return { ...review, cross_check };
}

async function reviewStored(store: Store, id: ProposalId, proposal: Proposal): Promise<Review> {
  const proposed = proposal.transaction?.actions ?? [];
  const weighing = standingOf(store, proposal);
  const [standing, { now }, { actions, warnings }, { dryRun, obstacles, doubts }] = await Promise.all([
    weighing,
    store.view.info(),
    reviewActions(store.view, proposed),
    forecast(
      store,
      proposed,
      weighing.then(({ check }) => check),
    ),
  ]);
  const { check, delay, earliestExecTime } = standing;

  const approvals = listApprovals(standing, proposal);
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
  const open = approvals.filter(({ status }) => status !== 'approved').map(({ level }) => level);
  warnings.push(...doubts, ...open.flatMap((level) => whyNever(check, level) ?? []));
  if (standing.doubt) warnings.push(`Its state and its weights cannot be told for sure: ${standing.doubt}.`);
  if (store.view.lagWarning) warnings.push(store.view.lagWarning);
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
    could_complete: open.filter((level) => useful.has(level) && check.canSign(level)),
    dry_run: dryRun,
    obstacles: [...new Set([...fatal, ...mismatches(check, requested), ...obstacles])],
    warnings,
  };
}
