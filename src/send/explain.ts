// A node refuses a transaction with a few words. This file adds the reason, and what to do next.
import { Serializer, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { levelOf, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import type { RefusalCode } from '../antelope/error-codes.js';
import { MsigError, RefusedError } from '../antelope/errors.js';
import type { NodeError } from '../antelope/errors.js';
import { quote } from '../antelope/text.js';
import { formatRelative, formatTime } from '../antelope/time.js';
import { authorityCheck } from '../chain/directory.js';
import { headerFault, isAboutHeader } from '../chain/transaction.js';
import { dryRunWithAnyPayer } from '../simulate/dry-run.js';
import { isAboutResources, limitAdvice, missingCodePermission } from '../simulate/obstacles.js';
import { MSIG_ABI } from '../msig/abi.js';
import { proposalNamedIn } from '../msig/actions.js';
import type { ProposalId } from '../msig/actions.js';
import { approversOf, canNeverPass, gateAdvice, gatesAmong, openLevels } from '../msig/approvers.js';
import { hashOf } from '../msig/rows.js';
import {
  explainApprovals,
  explainRequest,
  wrongPermissionWarnings,
  whoCanApprove,
} from '../msig/explain-approvals.js';
import type { ProposalStatus } from '../msig/status.js';
import { notFoundAdvice, Store } from '../msig/store.js';
import type { Proposal } from '../msig/store.js';
import type { MsigContext } from '../msig/context.js';
import { otherHashAdvice, statusAfterApproval } from '../msig/votes.js';
import type { Wording } from '../msig/wording.js';
import { culpritOf, signerOf, wouldRefuseWith } from './culprit.js';
import { checkResources, remedies, shortageAdvice } from './resources/shortage.js';

/** A refusal, with the state of its proposal as read afterwards. */
interface RefusalFacts {
  refusal: RefusedError;
  store: Store;
  proposal: Proposal;
  status: ProposalStatus;
  now: number;
}

/** A refusal's code, then its advice. */
type Diagnosis = [code: RefusalCode, ...advice: string[]];

const UNEXPLAINED: Diagnosis = ['chain_refused'];
const MAX_INNER_CALLS_CHECKED = 24;

// Until a proposal expires, the contract lets only its proposer cancel it.
const PROPOSE_AGAIN = 'The proposer should cancel the proposal and make a new one.';

/** The proposal that an action names. The action's data begins with the same two fields as that of `status`. */
export function proposalIdOf(action: Action): ProposalId {
  return Serializer.objectify(Serializer.decode({ abi: MSIG_ABI, type: 'status', data: action.data }));
}

/** An approval is stored under the permission's name, so it remains after the permission is deleted. */
export function deletedApprovalAdvice(level: Level, wording: Wording): string {
  const remedy = wording.invalidation(splitLevel(level).actor);
  return `An approval by ${level} still counts after that permission is deleted. To withdraw it, use ${remedy}. That also invalidates the account's approvals on all other proposals.`;
}

// An `unapprove` without a reason is four names, of 8 bytes each.
const hasReason = ({ data }: Action): boolean => data.length > 32;

const isOfAccount = (signer: Level) => (level: Level) => splitLevel(level).actor === splitLevel(signer).actor;

function whyNotRequested(level: Level, status: ProposalStatus): string[] {
  if (status.counting.some((each) => each.level === level)) return [`${level} has already approved.`];
  const { able, unable } = approversOf(status);
  const own = openLevels(status).filter(isOfAccount(level));
  if (own.length === 0) {
    return [`The proposal does not request approval from ${level}. ${whoCanApprove(status)}`];
  }
  const usable = own.filter((each) => able.includes(each));
  // The refused action can be a decline, so the advice must not say "approve".
  const remedy = usable.length > 0 ? `Sign as ${usable.join(' or ')} instead.` : unable.get(own[0] as Level);
  return [
    `The proposal requests approval from ${own.join(', ')}, not from ${level}. ${remedy}`,
    ...gatesAmong(status, own).map(gateAdvice),
  ];
}

async function whyNotApproved(
  signer: Level,
  { store: { view, wording }, status }: RefusalFacts,
): Promise<string[]> {
  const approved = status.counting.map(({ level }) => level);
  const account = await view.account(splitLevel(signer).actor);
  const deleted = approved
    .filter(isOfAccount(signer))
    .filter((level) => !account?.permissions.has(splitLevel(level).permission));
  return [
    `${signer} has no approval to withdraw. Approved by: ${approved.join(', ') || 'nobody'}.`,
    ...deleted.map((level) => deletedApprovalAdvice(level, wording)),
  ];
}

function whyUnauthorized(status: ProposalStatus, wording: Wording): string[] {
  const { check, counting, invalidated, delay } = status;
  const approvers = approversOf(status);
  const { able, unable } = approvers;
  const approved = { levels: new Set(counting.map(({ level }) => level)), delay };
  const canPass = check.doubt || !canNeverPass(check, approvers);
  const advice = [
    ...explainApprovals(status, approved, wording),
    ...invalidated.map(
      ({ level }) =>
        `The approval of ${level} was invalidated.${able.includes(level) ? ` ${level} can approve again.` : ''}`,
    ),
    ...unable.values(),
    ...(canPass
      ? []
      : [
          `The requested approvals can no longer meet the threshold, unless the permissions change. ${PROPOSE_AGAIN}`,
        ]),
  ];
  return [...new Set(advice)];
}

function when(time: number, now: number): string {
  return `${formatTime(time)} (${formatRelative(time, now)})`;
}

function whyExpired({ expiration }: Proposal, now: number): Diagnosis {
  return [
    'proposal_expired',
    `The proposal expired at ${when(expiration, now)}. To try again, copy its actions into a new proposal before you cancel it.`,
  ];
}

function callsOnProposals({ transaction }: Proposal): Action[] {
  return (transaction?.actions ?? []).filter((action) => proposalNamedIn(action));
}

const INNER_CAUSES: Record<string, string> = {
  'transaction expired': 'has expired',
  'hash mismatch': 'has a different hash from the one that the action approves',
  'proposal not found': 'does not exist',
  'approval is not on the list of requested approvals': 'does not request that approval, or already has it',
  'transaction authorization failed': 'does not have enough approvals',
};

/** Names the other proposal that the error is about, if the tables show it. */
async function innerCause(
  { message }: RefusedError,
  outer: Proposal,
  store: Store,
): Promise<string | undefined> {
  const calls = Object.hasOwn(INNER_CAUSES, message) ? callsOnProposals(outer) : [];
  for (const call of calls
    .filter(({ account }) => account.equals(store.contract))
    .slice(0, MAX_INNER_CALLS_CHECKED)) {
    if (call.name.equals('propose') || !(await wouldRefuseWith(message, call, store))) continue;
    const { proposer, proposal_name } = proposalNamedIn(call) as ProposalId;
    return `The error is not about ${outer.name} itself. One of its actions refers to the proposal ${proposal_name} by ${proposer}, which ${INNER_CAUSES[message]}.`;
  }
  return undefined;
}

/** Uses the proposal's state and not the message, because a proposed action can fail with the contract's own messages. */
async function whyNotExecuted({ refusal, store, proposal, status, now }: RefusalFacts): Promise<Diagnosis> {
  const { state, defect, earliestExecTime = now } = status;
  if (state === 'expired') return whyExpired(proposal, now);
  if (defect) return ['proposal_unusable', `${defect} ${PROPOSE_AGAIN}`];
  if (state === 'pending') return ['not_enough_approvals', ...whyUnauthorized(status, store.wording)];
  if (state === 'waiting' || refusal.message === 'too early to execute') {
    return [
      'too_early',
      `The proposal has enough approvals, and can be executed from ${when(earliestExecTime, now)}.`,
    ];
  }
  const grant = /authorization/.test(refusal.exception ?? '')
    ? await missingCodePermission(store, status.check)
    : [];
  if (grant.length > 0) return ['missing_grant', ...grant];
  const cause = await innerCause(refusal, proposal, store);
  return ['action_failed', cause ?? `The error comes from one of the actions in ${proposal.name}.`];
}

async function whyOtherwiseRefused(signer: Level, action: Action, facts: RefusalFacts): Promise<Diagnosis> {
  const { refusal, proposal, status, now } = facts;
  switch (refusal.message) {
    case 'transaction expired':
      return whyExpired(proposal, now);
    case 'cannot cancel until expiration':
      return [
        'cannot_cancel',
        `Only ${proposal.proposer} can cancel the proposal before it expires at ${when(proposal.expiration, now)}.`,
      ];
    case 'no approval previously granted':
      if (hasReason(action)) return ['not_requested', ...whyNotRequested(signer, status)];
      return ['not_approved', ...(await whyNotApproved(signer, facts))];
    case 'approval is not on the list of requested approvals':
      return [
        'not_requested',
        ...whyNotRequested(signer, status),
        ...wrongPermissionWarnings(status.check, status.outstanding),
      ];
    case 'hash mismatch':
      return ['hash_mismatch', ...otherHashAdvice(hashOf(proposal))];
    default:
      return UNEXPLAINED;
  }
}

async function whyNotProposed(
  { message }: RefusedError,
  { data }: Action,
  context: MsigContext,
): Promise<Diagnosis> {
  if (message.includes('same name')) {
    return ['proposal_exists', 'Choose a different name, or cancel the existing proposal first.'];
  }
  if (message.startsWith('approval is not on the list')) {
    return [
      'not_requested',
      'Nothing was proposed, because the proposal does not request approval from the permission that approves it.',
      'Request approval from that permission too, or propose without approving.',
    ];
  }
  if (message !== 'transaction authorization failed') return UNEXPLAINED;
  const { requested, trx } = Serializer.objectify(
    Serializer.decode({ abi: MSIG_ABI, type: 'propose', data }),
  );
  const levels: Level[] = requested.map(levelOf);
  const check = await authorityCheck(context.view, Transaction.from(trx).actions);
  return ['not_enough_approvals', ...explainRequest(context, check, levels, trx.delay_sec)];
}

/** Whether the tables, read after the refusal, show that the node's reason cannot be true. */
async function isContradicted(
  signer: Level,
  action: Action,
  { refusal, store, proposal, status }: RefusalFacts,
): Promise<boolean> {
  const contradictions: Record<string, boolean> = {
    'proposal not found': true,
    'no approval previously granted': status.counting.some(({ level }) => level === signer),
    'approval is not on the list of requested approvals': status.outstanding.includes(signer),
    'transaction authorization failed': status.state === 'ready' && !status.doubt,
  };
  if (contradictions[refusal.message] !== true) return false;
  if (!action.name.equals('exec')) return true;
  // A proposed action can fail with the same message, so run the proposed actions by themselves.
  const tried = await dryRunWithAnyPayer(store.view, proposal.transaction?.actions ?? []).catch(
    (error: unknown) => error,
  );
  if (tried instanceof RefusedError) return tried.message !== refusal.message;
  return !(tried instanceof Error) || callsOnProposals(proposal).length === 0;
}

async function limitDiagnosis(
  refusal: RefusedError,
  actions: readonly Action[],
  context: MsigContext,
  sponsor?: Level,
): Promise<Diagnosis | undefined> {
  const limit = limitAdvice(refusal);
  if (!isAboutResources(refusal)) return limit ? ['limit_exceeded', limit] : undefined;
  const isRam = refusal.exception === 'ram_usage_exceeded';
  const code = isRam ? 'not_enough_ram' : 'limit_exceeded';
  if (sponsor && !isRam) {
    return [
      code,
      `${sponsor} was meant to pay for CPU and NET, but it does not have enough, or set too low a limit for this transaction. Try a different way to pay.`,
    ];
  }
  const found = await checkResources(context, actions).catch(() => undefined);
  if (found?.shortages.length) return [code, ...shortageAdvice(found, context.wording)];
  if (isRam) {
    return [
      code,
      'Buy more RAM for the account that the error names, or cancel proposals that it no longer needs.',
    ];
  }
  return [code, ...(limit ? [limit] : []), ...remedies(context.wording)];
}

/** Undefined if the node contradicts itself. */
async function diagnose(
  refusal: RefusedError,
  actions: readonly Action[],
  context: MsigContext,
): Promise<Diagnosis | undefined> {
  const { view } = context;
  const culprit = refusal.message.startsWith('malformed data')
    ? undefined
    : await culpritOf(refusal.message, actions, context);
  if (!culprit) return UNEXPLAINED;
  const { action, approvers } = culprit;
  if (action.name.equals('propose')) return whyNotProposed(refusal, action, context);

  const id = proposalIdOf(action);
  const store = await Store.openAt(context, id);
  const proposal = await store.find(id);
  if (!proposal) return ['proposal_not_found', ...notFoundAdvice(id.proposer, context)];
  const [status, { now }] = await Promise.all([statusAfterApproval(store, proposal, approvers), view.info()]);
  const facts = { refusal, store, proposal, status, now };
  const signer = signerOf(action);
  if (await isContradicted(signer, action, facts)) return undefined;
  if (!action.name.equals('exec')) return whyOtherwiseRefused(signer, action, facts);
  const [code, ...advice] = await whyNotExecuted(facts);
  if (approvers.length > 0) {
    const undone =
      'The proposal could not be executed, so the approval in the same transaction was not recorded either. To approve without executing, send the approval alone.';
    return [code, undone, ...advice];
  }
  return code === 'action_failed'
    ? [code, 'The proposal has enough approvals, and keeps them.', ...advice]
    : [code, ...advice];
}

/**
 * Returns the refusal with advice added, or a `NodeError` if the node is at fault.
 * @param sponsor The permission that pays for CPU and NET, if a wallet or a resource provider put its own action first.
 */
export async function explain(
  refusal: RefusedError,
  actions: readonly Action[],
  context: MsigContext,
  sponsor?: Level,
): Promise<RefusedError | NodeError> {
  if (isAboutHeader(refusal)) return headerFault(context.view, refusal);
  try {
    const diagnosis =
      (await limitDiagnosis(refusal, actions, context, sponsor)) ??
      (await diagnose(refusal, actions, context));
    if (!diagnosis) {
      return context.view.node
        .fault(
          'node_inconsistent',
          `refused the transaction with ${quote(refusal.message)}, but its own tables contradict that. One of its servers may be lagging. The transaction changed nothing`,
        )
        .causedBy(refusal);
    }
    const [code, ...advice] = diagnosis;
    return new RefusedError(refusal.message, advice, refusal.exception, code).causedBy(refusal);
  } catch (error) {
    if (!(error instanceof MsigError)) throw error;
    // Report the refusal even if we could not find its reason.
    return error.code === 'node_inconsistent' ? (error as NodeError) : refusal;
  }
}
