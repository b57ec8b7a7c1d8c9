// Adds the cause and the remedy to a refusal, which a node gives in a few bare words.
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
import { rehearse } from '../simulate/dry-run.js';
import { isAboutResources, limitAdvice, missingGrant } from '../simulate/obstacles.js';
import { MSIG_ABI } from '../msig/abi.js';
import { proposalNamedIn } from '../msig/actions.js';
import type { ProposalId } from '../msig/actions.js';
import { approversOf, canNeverPass, openLevels } from '../msig/approvers.js';
import { hashOf } from '../msig/rows.js';
import { explainApprovals, explainRequest, mismatches, whoCanApprove } from '../msig/shortfall.js';
import type { Standing } from '../msig/standing.js';
import { notFoundAdvice, Store } from '../msig/store.js';
import type { Proposal } from '../msig/store.js';
import type { Target } from '../msig/target.js';
import { otherHashAdvice, standingAfter } from '../msig/votes.js';
import type { Wording } from '../msig/wording.js';
import { culpritOf, hasCause, signerOf } from './culprit.js';
import { checkResources, remedies, shortageAdvice } from './resources/shortage.js';

interface Case {
  refusal: RefusedError;
  store: Store;
  proposal: Proposal;
  standing: Standing;
  now: number;
}

/** A refusal's code, then its advice. */
type Diagnosis = [code: RefusalCode, ...advice: string[]];

const UNEXPLAINED: Diagnosis = ['chain_refused'];
const MAX_INNER_READ = 24;

/** The proposal that an action concerns. Its data begins as that of `status` does. */
export function proposalIdOf(action: Action): ProposalId {
  return Serializer.objectify(Serializer.decode({ abi: MSIG_ABI, type: 'status', data: action.data }));
}

/** An approval belongs to a level's name, and outlives the permission. */
export function deletedApprovalAdvice(level: Level, wording: Wording): string {
  const remedy = wording.invalidation(splitLevel(level).actor);
  return `An approval by ${level} counts even once that permission is deleted. To void it, with the account's other approvals, use ${remedy}.`;
}

// An unapprove without one is four names.
const hasReason = ({ data }: Action): boolean => data.length > 32;

const isOfAccount = (signer: Level) => (level: Level) => splitLevel(level).actor === splitLevel(signer).actor;

function whyNotRequested(level: Level, standing: Standing): string[] {
  if (standing.counting.some((each) => each.level === level)) return [`${level} has approved already.`];
  const { able, unable } = approversOf(standing);
  const own = openLevels(standing).filter(isOfAccount(level));
  if (own.length === 0) return [`${level} was not requested. ${whoCanApprove(standing)}`];
  const usable = own.filter((each) => able.includes(each));
  const remedy = usable.length > 0 ? `Approve with ${usable.join(' or ')}.` : unable.get(own[0] as Level);
  return [`The proposal asks for ${own.join(', ')}, not ${level}. ${remedy}`];
}

async function whyNotApproved(
  signer: Level,
  { store: { view, wording }, standing }: Case,
): Promise<string[]> {
  const approved = standing.counting.map(({ level }) => level);
  const account = await view.account(splitLevel(signer).actor);
  const deleted = approved
    .filter(isOfAccount(signer))
    .filter((level) => !account?.permissions.has(splitLevel(level).permission));
  return [
    `${signer} has not approved. Those who have: ${approved.join(', ') || 'none'}.`,
    ...deleted.map((level) => deletedApprovalAdvice(level, wording)),
  ];
}

function whyUnauthorized(standing: Standing, wording: Wording): string[] {
  const { check, counting, invalidated, delay } = standing;
  const approvers = approversOf(standing);
  const { able, unable } = approvers;
  const approved = { levels: new Set(counting.map(({ level }) => level)), delay };
  const canPass = check.doubt || !canNeverPass(check, approvers);
  const advice = [
    ...explainApprovals(standing, approved, wording),
    ...invalidated.map(
      ({ level }) =>
        `The approval of ${level} was invalidated${able.includes(level) ? ', and can be given again' : ''}.`,
    ),
    ...unable.values(),
    ...(canPass ? [] : ['The requested levels can no longer pass it. Cancel it and propose again.']),
  ];
  return [...new Set(advice)];
}

function when(time: number, now: number): string {
  return `${formatTime(time)} (${formatRelative(time, now)})`;
}

function whyExpired({ expiration }: Proposal, now: number): Diagnosis {
  return ['proposal_expired', `It expired at ${when(expiration, now)}. Cancel it and propose again.`];
}

function callsOnProposals({ transaction }: Proposal): Action[] {
  return (transaction?.actions ?? []).filter((action) => proposalNamedIn(action));
}

const INNER_CAUSES: Record<string, string> = {
  'transaction expired': 'has expired',
  'hash mismatch': 'has been replaced by one with another hash',
  'proposal not found': 'no longer exists',
  'approval is not on the list of requested approvals': 'does not ask for that approval, or has it already',
  'transaction authorization failed': 'lacks approvals',
};

/** Names the other proposal that the error is about, if the tables show it. */
async function innerCause(
  { message }: RefusedError,
  outer: Proposal,
  store: Store,
): Promise<string | undefined> {
  const calls = Object.hasOwn(INNER_CAUSES, message) ? callsOnProposals(outer) : [];
  for (const call of calls.filter(({ account }) => account.equals(store.contract)).slice(0, MAX_INNER_READ)) {
    if (call.name.equals('propose') || !(await hasCause(message, call, store))) continue;
    const { proposer, proposal_name } = proposalNamedIn(call) as ProposalId;
    return `The error is not about ${outer.name}. One of its actions names the proposal ${proposal_name} by ${proposer}, which ${INNER_CAUSES[message]}.`;
  }
  return undefined;
}

/** Goes by the proposal's state, not by the message: a proposed action can fail with the contract's own words. */
async function whyNotExecuted({ refusal, store, proposal, standing, now }: Case): Promise<Diagnosis> {
  const { state, defect, earliestExecTime = now } = standing;
  if (state === 'expired') return whyExpired(proposal, now);
  if (defect) return ['proposal_unusable', `${defect} Cancel it and propose again.`];
  if (state === 'pending') return ['not_enough_approvals', ...whyUnauthorized(standing, store.wording)];
  if (state === 'waiting' || refusal.message === 'too early to execute') {
    return ['too_early', `It has its approvals, and can run from ${when(earliestExecTime, now)}.`];
  }
  const grant = /authorization/.test(refusal.exception ?? '')
    ? await missingGrant(store, standing.check)
    : [];
  if (grant.length > 0) return ['missing_grant', ...grant];
  const cause = await innerCause(refusal, proposal, store);
  return ['action_failed', cause ?? `The error comes from one of the actions in ${proposal.name}.`];
}

async function whyOtherwiseRefused(signer: Level, action: Action, facts: Case): Promise<Diagnosis> {
  const { refusal, proposal, standing, now } = facts;
  switch (refusal.message) {
    case 'transaction expired':
      return whyExpired(proposal, now);
    case 'cannot cancel until expiration':
      return [
        'cannot_cancel',
        `Only ${proposal.proposer} may cancel it before ${when(proposal.expiration, now)}.`,
      ];
    case 'no approval previously granted':
      if (hasReason(action)) return ['not_requested', ...whyNotRequested(signer, standing)];
      return ['not_approved', ...(await whyNotApproved(signer, facts))];
    case 'approval is not on the list of requested approvals':
      return [
        'not_requested',
        ...whyNotRequested(signer, standing),
        ...mismatches(standing.check, standing.outstanding),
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
  target: Target,
): Promise<Diagnosis> {
  if (message.includes('same name')) {
    return ['proposal_exists', 'Choose another name, or cancel that proposal first.'];
  }
  if (message.startsWith('approval is not on the list')) {
    return ['not_requested', 'The approving level is not among the requested, so nothing was proposed.'];
  }
  if (message !== 'transaction authorization failed') return UNEXPLAINED;
  const { requested, trx } = Serializer.objectify(
    Serializer.decode({ abi: MSIG_ABI, type: 'propose', data }),
  );
  const levels: Level[] = requested.map(levelOf);
  const check = await authorityCheck(target.view, Transaction.from(trx).actions);
  return ['not_enough_approvals', ...explainRequest(target, check, levels, trx.delay_sec)];
}

/** Whether the rows, read after the refusal, say that it cannot be true. */
async function isContradicted(
  signer: Level,
  action: Action,
  { refusal, store, proposal, standing }: Case,
): Promise<boolean> {
  const contradictions: Record<string, boolean> = {
    'proposal not found': true,
    'no approval previously granted': standing.counting.some(({ level }) => level === signer),
    'approval is not on the list of requested approvals': standing.outstanding.includes(signer),
    'transaction authorization failed': standing.state === 'ready' && !standing.doubt,
  };
  if (contradictions[refusal.message] !== true) return false;
  if (!action.name.equals('exec')) return true;
  // A proposed action can fail with the same words.
  const tried = await rehearse(store.view, proposal.transaction?.actions ?? []).catch(
    (error: unknown) => error,
  );
  if (tried instanceof RefusedError) return tried.message !== refusal.message;
  return !(tried instanceof Error) || callsOnProposals(proposal).length === 0;
}

async function limitDiagnosis(
  refusal: RefusedError,
  actions: readonly Action[],
  target: Target,
  sponsor?: Level,
): Promise<Diagnosis | undefined> {
  const limit = limitAdvice(refusal);
  if (!isAboutResources(refusal)) return limit ? ['limit_exceeded', limit] : undefined;
  const isRam = refusal.exception === 'ram_usage_exceeded';
  const code = isRam ? 'not_enough_ram' : 'limit_exceeded';
  if (sponsor && !isRam) {
    return [
      code,
      `${sponsor} was to pay for CPU and NET. It has too little, or allowed too little. Try another way to pay.`,
    ];
  }
  const found = await checkResources(target, actions).catch(() => undefined);
  if (found?.shortages.length) return [code, ...shortageAdvice(found, target.wording)];
  if (isRam) return [code, 'Buy that account more RAM, or cancel proposals that it no longer needs.'];
  return [code, ...(limit ? [limit] : []), ...remedies(target.wording)];
}

/** Undefined if the node contradicts itself. */
async function diagnose(
  refusal: RefusedError,
  actions: readonly Action[],
  target: Target,
): Promise<Diagnosis | undefined> {
  const { view } = target;
  const culprit = refusal.message.startsWith('malformed data')
    ? undefined
    : await culpritOf(refusal.message, actions, target);
  if (!culprit) return UNEXPLAINED;
  const { action, approvers } = culprit;
  if (action.name.equals('propose')) return whyNotProposed(refusal, action, target);

  const id = proposalIdOf(action);
  const store = await Store.openAt(target, id);
  const proposal = await store.find(id);
  if (!proposal) return ['proposal_not_found', ...notFoundAdvice(id.proposer, target)];
  const [standing, { now }] = await Promise.all([standingAfter(store, proposal, approvers), view.info()]);
  const facts = { refusal, store, proposal, standing, now };
  const signer = signerOf(action);
  if (await isContradicted(signer, action, facts)) return undefined;
  if (!action.name.equals('exec')) return whyOtherwiseRefused(signer, action, facts);
  const [code, ...advice] = await whyNotExecuted(facts);
  if (approvers.length > 0) {
    const undone =
      'The exec was refused, and so the approval was not given either. To approve without executing, send the approval alone.';
    return [code, undone, ...advice];
  }
  return code === 'action_failed'
    ? [code, 'It has its approvals, and keeps them.', ...advice]
    : [code, ...advice];
}

/**
 * The refusal with its advice, or a `NodeError` if it is the node that is at fault.
 * @param sponsor Who pays for CPU and NET, if a wallet or a provider has put its own action in front.
 */
export async function explain(
  refusal: RefusedError,
  actions: readonly Action[],
  target: Target,
  sponsor?: Level,
): Promise<RefusedError | NodeError> {
  if (isAboutHeader(refusal)) return headerFault(target.view, refusal);
  try {
    const diagnosis =
      (await limitDiagnosis(refusal, actions, target, sponsor)) ?? (await diagnose(refusal, actions, target));
    if (!diagnosis) {
      return target.view.node.fault(
        'node_inconsistent',
        `refused with ${quote(refusal.message)}, against its own tables, as when a back end lags. Nothing changed`,
      );
    }
    const [code, ...advice] = diagnosis;
    return new RefusedError(refusal.message, advice, refusal.exception, code);
  } catch (error) {
    if (!(error instanceof MsigError)) throw error;
    // The refusal is the news. That we could not look into it must not hide it.
    return error.code === 'node_inconsistent' ? (error as NodeError) : refusal;
  }
}
