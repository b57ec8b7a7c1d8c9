import type { Level } from '../antelope/authority/permissions.js';
import { count } from '../antelope/text.js';
import { formatTime, isExpired } from '../antelope/time.js';
import { crossCheck, disagreement, requireAgreement } from '../chain/cross-check.js';
import type { CrossCheck, Fact } from '../chain/cross-check.js';
import type { NodeLink } from '../chain/view.js';
import type { Build } from '../antelope/builders.js';
import type { ProposalId } from '../msig/actions.js';
import { progressOf } from '../msig/progress.js';
import { hashOf } from '../msig/rows.js';
import { explainShortfall, membership, mismatches, usefulLevels, whyNever } from '../msig/shortfall.js';
import { bestOffer, isRejected, standingOf, talliesOf } from '../msig/standing.js';
import type { Standing } from '../msig/standing.js';
import { Store } from '../msig/store.js';
import type { Proposal } from '../msig/store.js';
import { Tables } from '../msig/tables.js';
import type { Target } from '../msig/target.js';
import type { Wording } from '../msig/wording.js';
import { examine, newInquiry } from './examine.js';
import type { Inquiry } from './examine.js';
import { finding, gravestFirst } from './findings/finding.js';
import type { Finding } from './findings/finding.js';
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

export interface ReviewOptions {
  /** Local builds, which any new code and ABI should be one of. */
  compare?: readonly Build[];
  /** If the proposal is gone: how far back to look in the history source. */
  since?: string;
}

function crossCheckFindings(check: CrossCheck | undefined): Finding[] {
  if (check?.outcome === 'differs') return [finding('nodes_disagree', null, disagreement(check))];
  if (check?.outcome !== 'unknown') return [];
  return [finding('not_cross_checked', null, `The cross-check could not be made. ${check.reason}`)];
}

function byteFindings({ trailingBytes, transaction, isAmbiguous }: Proposal): Finding[] {
  const unshown = (text: string) => finding('unshown_bytes', null, text);
  return [
    ...(isAmbiguous
      ? [finding('unreadable', null, 'The chain and the contract read its bytes differently.')]
      : []),
    ...(trailingBytes > 0
      ? [unshown(`The hash covers ${count(trailingBytes, 'byte')} after the transaction.`)]
      : []),
    ...(transaction?.transaction_extensions.length
      ? [unshown('The transaction has extensions, which are not shown.')]
      : []),
  ];
}

/** @param second A node to hold the first one's answers against. */
export async function reviewProposal(
  target: Target,
  id: ProposalId,
  options: ReviewOptions,
  second?: NodeLink,
): Promise<Review> {
  const { view, contract, wording } = target;
  const inquiry = newInquiry(options.compare);
  const compare = async () =>
    second &&
    crossCheck(
      view,
      second,
      [{ contract, id }, ...inquiry.targets].map((each) => storedBytes(each.contract, wording, each.id)),
    );
  const store = await Store.openAt(target, id);
  // The first node could be hiding it.
  if (!(await store.find(id))) requireAgreement(await compare());
  const review = await reviewStored(store, id, await store.proposal(id), inquiry);
  const cross_check = await compare();
  const findings = gravestFirst([...crossCheckFindings(cross_check), ...review.findings]);
  const grave = findings.filter(({ severity }) => severity !== 'note').map(({ text }) => text);
  return {
    ...review,
    findings,
    warnings: [...grave, ...review.warnings],
    ...(cross_check && { cross_check }),
  };
}

async function reviewStored(
  store: Store,
  id: ProposalId,
  proposal: Proposal,
  inquiry: Inquiry,
): Promise<Review> {
  const hash = hashOf(proposal);
  const weighing = standingOf(store, proposal);
  const [standing, { now }, { obstacles, doubts, ...examination }] = await Promise.all([
    weighing,
    store.view.info(),
    examine(
      store,
      proposal.transaction?.actions ?? [],
      { inquiry, id, path: [hash] },
      weighing.then(({ check }) => check),
    ),
  ]);
  const { check, delay, earliestExecTime, defect } = standing;

  const approvals = listApprovals(standing, proposal);
  const requested = approvals.map(({ level }) => level);
  const permissions = talliesOf(standing);
  const useful = usefulLevels(permissions);
  const fatal = deadEnds(proposal, standing, requested, now, store.wording);
  const open = approvals.filter(({ status }) => status !== 'approved').map(({ level }) => level);
  const warnings = [...doubts, ...open.flatMap((level) => whyNever(check, level) ?? [])];
  if (standing.doubt) warnings.push(`Its state and its weights cannot be told for sure: ${standing.doubt}.`);
  if (store.view.lagWarning) warnings.push(store.view.lagWarning);
  return {
    contract: store.contract,
    ...id,
    hash,
    description: proposal.description,
    state: standing.state,
    now: formatTime(now),
    expiration: formatTime(proposal.expiration),
    delay_sec: delay,
    earliest_exec_time: earliestExecTime === undefined ? null : formatTime(earliestExecTime),
    ...examination,
    ...(defect && { dry_run: { outcome: 'fails', reason: defect } }),
    findings: [...examination.findings, ...byteFindings(proposal)],
    progress: progressOf(permissions) ?? null,
    permissions,
    approvals,
    can_pass: fatal.length === 0,
    declined: standing.declined,
    rejected: isRejected(standing),
    could_complete: open.filter((level) => useful.has(level) && check.canSign(level)),
    obstacles: [...new Set([...fatal, ...mismatches(check, requested), ...obstacles])],
    warnings,
  };
}
