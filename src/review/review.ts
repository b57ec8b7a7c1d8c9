import type { Level } from '../antelope/authority/permissions.js';
import { count } from '../antelope/text.js';
import { formatTime, isExpired } from '../antelope/time.js';
import type { Build } from '../antelope/builders.js';
import { disagreement, requireAgreement } from '../chain/cross-check.js';
import type { CrossCheck } from '../chain/cross-check.js';
import type { NodeConnection } from '../chain/view.js';
import type { ProposalId } from '../msig/actions.js';
import { isGate, isRejected } from '../msig/approvers.js';
import { checkCanPass } from '../msig/can-pass.js';
import { progressOf } from '../msig/progress.js';
import { hashOf } from '../msig/rows.js';
import { listedSigners, wrongPermissionWarnings } from '../msig/explain-approvals.js';
import { lateDelayOf } from '../msig/late-delay.js';
import { proposalStatusOf, talliesOf } from '../msig/status.js';
import type { ProposalStatus } from '../msig/status.js';
import { Store } from '../msig/store.js';
import type { Proposal } from '../msig/store.js';
import type { MsigContext } from '../msig/context.js';
import { ignoredHashWords } from '../msig/votes.js';
import { crossCheckEvidence } from './cross-check.js';
import { EvidenceReader } from './evidence/gather.js';
import { openProposal, QueueReader } from './evidence/queue.js';
import { examine } from './examine.js';
import { finding, mostSeriousFirst } from './findings/finding.js';
import type { Finding } from './findings/finding.js';
import { otherProposalFindings } from './findings/other-proposals.js';
import type { Review, ReviewedApproval } from './types.js';

function listApprovals(
  { counting, invalidated, outstanding, check, contract }: ProposalStatus,
  { approvals }: Proposal,
): ReviewedApproval[] {
  const members = listedSigners(check);
  const entry = (status: ReviewedApproval['status'], level: Level, time?: number): ReviewedApproval => ({
    level,
    status,
    time: time === undefined || approvals.isOld ? null : formatTime(time),
    // If some accounts were not read, this permission may be a signer of one of them.
    member: members.has(level) || check.isPartial,
    ...(status !== 'approved' && isGate(check, contract, level) && { gate: true }),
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
function describeStatus(store: Store, proposal: Proposal, status: ProposalStatus, now: number) {
  const { check, delay } = status;
  const approvals = listApprovals(status, proposal);
  const requested = approvals.map(({ level }) => level);
  const permissions = talliesOf(status);
  const {
    blockers,
    unable: warnings,
    ...passCheck
  } = checkCanPass(status, proposal.expiration, now, store.wording);
  if (status.doubt) {
    warnings.push(`The state and the weights shown may be wrong, because ${status.doubt}.`);
  }
  if (store.view.lagWarning) warnings.push(store.view.lagWarning);
  const stateFields = {
    contract: store.contract,
    proposer: proposal.proposer,
    proposal_name: proposal.name,
    hash: hashOf(proposal),
    description: proposal.description,
    state: status.state,
    expiration: formatTime(proposal.expiration),
    delay_sec: delay,
    ...passCheck,
    progress: progressOf(permissions) ?? null,
    permissions,
    approvals,
    declined: status.declined,
    rejected: isRejected(status),
  };
  // A wrongly requested permission blocks nothing if the other signers can still pass the proposal.
  const wronglyRequested = wrongPermissionWarnings(check, requested);
  if (passCheck.can_pass) warnings.push(...wronglyRequested);
  else blockers.push(...wronglyRequested);
  return { stateFields, obstacles: blockers, warnings };
}

function isUnchanged(stateFields: Partial<Review>, previous: Review): boolean {
  return Object.entries(stateFields).every(
    ([field, value]) => JSON.stringify(value) === JSON.stringify(previous[field as keyof Review]),
  );
}

/** @param second A second node to check the first node's answers against. */
export async function reviewProposal(
  given: MsigContext,
  id: ProposalId,
  { compare, previous, isQuick }: ReviewOptions,
  second?: NodeConnection,
): Promise<Review> {
  const reader = new EvidenceReader(given, compare);
  const store = await Store.openAt(reader.context, id);
  const crossCheck = async () => second && crossCheckEvidence(reader, second);
  reader.proposals.push({ store, id });
  // The first node could be hiding the proposal.
  if (!(await store.find(id))) requireAgreement(await crossCheck());
  const [proposal, { now }] = await Promise.all([store.proposal(id), store.view.info()]);

  const pendingStatus = proposalStatusOf(store, proposal);
  // An earlier review that was not cross-checked cannot replace one that must be.
  const isReusable = previous && Boolean(previous.cross_check) === Boolean(second);
  if (
    isReusable &&
    isUnchanged(describeStatus(store, proposal, await pendingStatus, now).stateFields, previous)
  ) {
    // Nothing has been simulated yet, so this compares only the proposal, its approvals and the permissions.
    const outcome = (await crossCheck())?.outcome;
    if (outcome === 'agrees' || outcome === previous.cross_check?.outcome) {
      return { ...previous, now: formatTime(now) };
    }
  }
  const queue = isQuick || isExpired(proposal.expiration, now) ? undefined : new QueueReader(store);
  const [status, evidence, others, lateDelay] = await Promise.all([
    pendingStatus,
    reader.ofStored(store, proposal, pendingStatus),
    pendingStatus.then((status) => queue?.read(openProposal(proposal, status))),
    pendingStatus.then(({ delay }) => lateDelayOf(store, delay)),
  ]);
  const { stateFields, obstacles, warnings } = describeStatus(store, proposal, status, now);
  const examination = examine(evidence);
  const cross_check = await crossCheck();
  const findings = mostSeriousFirst([
    ...crossCheckFindings(cross_check),
    ...examination.findings,
    ...(others ? otherProposalFindings(others) : []),
    ...byteFindings(proposal),
    ...(store.checksHash ? [] : [finding('hash_ignored', null, ignoredHashWords(store))]),
  ]);
  // The effects come from a copy of the proposal, which can run where the stored one cannot.
  const neverRuns = status.state === 'expired' ? 'The proposal has expired.' : status.defect;
  const serious = findings.filter(({ severity }) => severity !== 'note').map(({ text }) => text);
  return {
    ...stateFields,
    ...(lateDelay.startsAtExec && { delay_starts_at_exec: true }),
    now: formatTime(now),
    simulated_at: formatTime(now),
    ...examination,
    ...(neverRuns && { dry_run: { outcome: 'fails', reason: neverRuns } }),
    findings,
    obstacles: [...new Set([...obstacles, ...evidence.simulation.obstacles])],
    warnings: [...serious, ...evidence.simulation.doubts, ...warnings, ...lateDelay.warnings],
    ...(cross_check && { cross_check }),
  };
}
