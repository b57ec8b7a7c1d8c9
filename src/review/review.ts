import type { Level } from '../antelope/authority/permissions.js';
import { count } from '../antelope/text.js';
import { formatTime, isExpired } from '../antelope/time.js';
import type { Build } from '../antelope/builders.js';
import { disagreement, requireAgreement } from '../chain/cross-check.js';
import type { CrossCheck } from '../chain/cross-check.js';
import type { NodeLink } from '../chain/view.js';
import type { ProposalId } from '../msig/actions.js';
import { isRejected } from '../msig/approvers.js';
import { outlookOf } from '../msig/outlook.js';
import { progressOf } from '../msig/progress.js';
import { hashOf } from '../msig/rows.js';
import { membership, mismatches } from '../msig/shortfall.js';
import { standingOf, talliesOf } from '../msig/standing.js';
import type { Standing } from '../msig/standing.js';
import { Store } from '../msig/store.js';
import type { Proposal } from '../msig/store.js';
import type { Target } from '../msig/target.js';
import { ignoredHashWords } from '../msig/votes.js';
import { crossCheckInquiry } from './cross-check.js';
import { Inquiry } from './evidence/gather.js';
import { openProposal, QueueReader } from './evidence/queue.js';
import { examine } from './examine.js';
import { finding, gravestFirst } from './findings/finding.js';
import type { Finding } from './findings/finding.js';
import { otherProposalFindings } from './findings/other-proposals.js';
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
    // If some accounts were not read, this permission may be a signer of one of them.
    member: members.has(level) || check.isPartial,
  });
  return [
    ...counting.map(({ level, time }) => entry('approved', level, time)),
    ...invalidated.map(({ level, time }) => entry('invalidated', level, time)),
    ...outstanding.map((level) => entry('requested', level)),
  ];
}

export interface ReviewOptions {
  /** Local builds to compare with. New code or a new ABI that matches none of them gets a finding. */
  compare?: readonly Build[];
  /** How far back to search the history API, for earlier executions or for how the proposal ended. */
  since?: string;
  /** @internal Leaves out the searches for earlier executions and for other open proposals. */
  isQuick?: boolean;
  /** @internal How long to wait for the history search, in milliseconds. By default there is no limit. */
  patience?: number;
  /** @internal If the proposal is gone: how far back to look for its ending, in place of `since`. */
  shownSince?: string;
  /** The hash that the proposal had. If the proposal is gone, this tells it apart from others with the same name. */
  hash?: string;
  /** An earlier review of this proposal. If the proposal and its approvals are unchanged, the dry run is not repeated. */
  previous?: Review;
}

function crossCheckFindings(check: CrossCheck | undefined): Finding[] {
  if (check?.outcome === 'differs') {
    const text = `${disagreement(check)} Check the proposal with a third node before you sign.`;
    return [finding('nodes_disagree', null, text)];
  }
  if (check?.outcome !== 'unknown') return [];
  const text = `The cross-check could not be made, so this review relies on the first node alone. ${check.reason}`;
  return [finding('not_cross_checked', null, text)];
}

function byteFindings({ trailingBytes, transaction, isAmbiguous }: Proposal): Finding[] {
  const unshown = (text: string) => finding('unshown_bytes', null, text);
  return [
    ...(isAmbiguous
      ? [
          finding(
            'unreadable',
            null,
            "The chain and the multisig contract decode this proposal's transaction differently, so this review may be wrong. Do not approve this proposal.",
          ),
        ]
      : []),
    ...(trailingBytes > 0
      ? [
          unshown(
            `The proposal has ${count(trailingBytes, 'byte')} after the transaction. The hash covers this extra data, but the review does not show it. Ask the proposer what it is for.`,
          ),
        ]
      : []),
    ...(transaction?.transaction_extensions.length
      ? [unshown('The transaction has extensions, which are not shown. Ask the proposer what they are for.')]
      : []),
  ];
}

/** The part of a review that needs no dry run. */
function statusOf(store: Store, proposal: Proposal, standing: Standing, now: number) {
  const { check, delay } = standing;
  const approvals = listApprovals(standing, proposal);
  const requested = approvals.map(({ level }) => level);
  const permissions = talliesOf(standing);
  const {
    deadEnds,
    unable: warnings,
    ...outlook
  } = outlookOf(standing, proposal.expiration, now, store.wording);
  if (standing.doubt) {
    warnings.push(`The state and the weights shown may be wrong, because ${standing.doubt}.`);
  }
  if (store.view.lagWarning) warnings.push(store.view.lagWarning);
  const status = {
    contract: store.contract,
    proposer: proposal.proposer,
    proposal_name: proposal.name,
    hash: hashOf(proposal),
    description: proposal.description,
    state: standing.state,
    expiration: formatTime(proposal.expiration),
    delay_sec: delay,
    ...outlook,
    progress: progressOf(permissions) ?? null,
    permissions,
    approvals,
    declined: standing.declined,
    rejected: isRejected(standing),
  };
  return { status, obstacles: [...deadEnds, ...mismatches(check, requested)], warnings };
}

function isUnchanged(status: Partial<Review>, previous: Review): boolean {
  return Object.entries(status).every(
    ([field, value]) => JSON.stringify(value) === JSON.stringify(previous[field as keyof Review]),
  );
}

/** @param second A second node to check the first node's answers against. */
export async function reviewProposal(
  given: Target,
  id: ProposalId,
  { compare, previous, isQuick }: ReviewOptions,
  second?: NodeLink,
): Promise<Review> {
  const reader = new Inquiry(given, compare);
  const store = await Store.openAt(reader.target, id);
  const crossCheck = async () => second && crossCheckInquiry(reader, second);
  reader.proposals.push({ store, id });
  // The first node could be hiding the proposal.
  if (!(await store.find(id))) requireAgreement(await crossCheck());
  const [proposal, { now }] = await Promise.all([store.proposal(id), store.view.info()]);

  const pendingStanding = standingOf(store, proposal);
  // An earlier review that was not cross-checked cannot replace one that must be.
  const isReusable = previous && Boolean(previous.cross_check) === Boolean(second);
  if (isReusable && isUnchanged(statusOf(store, proposal, await pendingStanding, now).status, previous)) {
    // Nothing has been simulated yet, so this compares only the proposal, its approvals and the permissions.
    const outcome = (await crossCheck())?.outcome;
    if (outcome === 'agrees' || outcome === previous.cross_check?.outcome) {
      return { ...previous, now: formatTime(now) };
    }
  }
  const queue = isQuick || isExpired(proposal.expiration, now) ? undefined : new QueueReader(store);
  const [standing, evidence, others] = await Promise.all([
    pendingStanding,
    reader.ofStored(store, proposal, pendingStanding),
    pendingStanding.then((ballot) => queue?.read(openProposal(proposal, ballot))),
  ]);
  const { status, obstacles, warnings } = statusOf(store, proposal, standing, now);
  const examination = examine(evidence);
  const cross_check = await crossCheck();
  const findings = gravestFirst([
    ...crossCheckFindings(cross_check),
    ...examination.findings,
    ...(others ? otherProposalFindings(others) : []),
    ...byteFindings(proposal),
    ...(store.checksHash ? [] : [finding('hash_ignored', null, ignoredHashWords(store))]),
  ]);
  // The effects come from a copy of the proposal, which can run where the stored one cannot.
  const neverRuns = standing.state === 'expired' ? 'The proposal has expired.' : standing.defect;
  const serious = findings.filter(({ severity }) => severity !== 'note').map(({ text }) => text);
  return {
    ...status,
    now: formatTime(now),
    simulated_at: formatTime(now),
    ...examination,
    ...(neverRuns && { dry_run: { outcome: 'fails', reason: neverRuns } }),
    findings,
    obstacles: [...new Set([...obstacles, ...evidence.simulation.obstacles])],
    warnings: [...serious, ...evidence.simulation.doubts, ...warnings],
    ...(cross_check && { cross_check }),
  };
}
