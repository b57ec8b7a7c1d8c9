// Adds the cause and the remedy to a refusal, which a node gives in a few bare words.
import { Serializer, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { levelOf, splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import type { RefusalCode } from '../../antelope/error-codes.js';
import { MsigError, RefusedError } from '../../antelope/errors.js';
import { formatRelative, formatTime } from '../../antelope/time.js';
import { limitAdvice, missingGrant } from '../forecast.js';
import { MSIG_ABI } from '../msig-abi.js';
import type { ProposalId } from '../msig-actions.js';
import { explainShortfall, mismatches } from '../shortfall.js';
import { standingOf } from '../standing.js';
import type { Standing } from '../standing.js';
import { hashOf, notFoundAdvice, Store } from '../store.js';
import type { Proposal } from '../store.js';
import type { Target } from '../target.js';
import type { Wording } from '../wording.js';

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

/** The proposal that an action concerns. Its data begins as that of `status` does. */
export function proposalIdOf(action: Action): ProposalId {
  return Serializer.objectify(Serializer.decode({ abi: MSIG_ABI, type: 'status', data: action.data }));
}

function whyNotRequested(level: Level, { counting, invalidated, outstanding }: Standing): string[] {
  if (counting.some((each) => each.level === level)) return [`${level} has approved already.`];
  const open = [...outstanding, ...invalidated.map((each) => each.level)];
  const own = open.filter((each) => splitLevel(each).actor === splitLevel(level).actor);
  if (own.length > 0) {
    return [`The proposal asks for ${own.join(', ')}, not ${level}. Approve with that level.`];
  }
  return [`${level} was not requested. Still open: ${open.join(', ') || 'none'}.`];
}

function whyUnauthorized(
  { check, counting, invalidated, outstanding, delay }: Standing,
  wording: Wording,
): string[] {
  const [approved, voided] = [counting, invalidated].map((list) => list.map(({ level }) => level)) as [
    Level[],
    Level[],
  ];
  const requested = [...approved, ...voided, ...outstanding];
  const canPass = check.accepts({ levels: new Set(requested), delay });
  return [
    ...explainShortfall(check, { levels: new Set(approved), delay }, requested, wording),
    ...voided.map((level) => `The approval of ${level} was invalidated, and can be given again.`),
    ...(canPass ? [] : ['The requested levels can no longer pass it. Cancel it and propose again.']),
  ];
}

function when(time: number, now: number): string {
  return `${formatTime(time)} (${formatRelative(time, now)})`;
}

function whyExpired({ expiration }: Proposal, now: number): Diagnosis {
  return ['proposal_expired', `It expired at ${when(expiration, now)}. Cancel it and propose again.`];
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
  return grant.length > 0
    ? ['missing_grant', ...grant]
    : ['action_failed', 'It has its approvals, and keeps them. The cause lies in running its actions.'];
}

function whyOtherwiseRefused(signer: Level, { refusal, proposal, standing, now }: Case): Diagnosis {
  switch (refusal.message) {
    case 'transaction expired':
      return whyExpired(proposal, now);
    case 'cannot cancel until expiration':
      return [
        'cannot_cancel',
        `Only ${proposal.proposer} may cancel it before ${when(proposal.expiration, now)}.`,
      ];
    case 'no approval previously granted': {
      const approved = standing.counting.map(({ level }) => level).join(', ') || 'none';
      return ['not_approved', `${signer} has not approved. Those who have: ${approved}.`];
    }
    case 'approval is not on the list of requested approvals':
      return [
        'not_requested',
        ...whyNotRequested(signer, standing),
        ...mismatches(standing.check, standing.outstanding),
      ];
    case 'hash mismatch':
      return [
        'hash_mismatch',
        `The proposal changed, or the hash is of another one. Its hash is now ${hashOf(proposal)}.`,
        'Nothing was approved. Review it again before you approve.',
      ];
    default:
      return UNEXPLAINED;
  }
}

async function whyNotProposed(
  { message }: RefusedError,
  { data }: Action,
  { view, wording }: Target,
): Promise<Diagnosis> {
  if (message.includes('same name')) {
    return ['proposal_exists', 'Choose another name, or cancel that proposal first.'];
  }
  if (message !== 'transaction authorization failed') return UNEXPLAINED;
  const { requested, trx } = Serializer.objectify(
    Serializer.decode({ abi: MSIG_ABI, type: 'propose', data }),
  );
  const levels: Level[] = requested.map(levelOf);
  const check = await view.authorityCheck(Transaction.from(trx).actions);
  return [
    'not_enough_approvals',
    ...explainShortfall(check, { levels: new Set(levels), delay: trx.delay_sec }, levels, wording),
  ];
}

async function diagnose(
  refusal: RefusedError,
  actions: readonly Action[],
  target: Target,
): Promise<Diagnosis> {
  const { view, contract, wording } = target;
  const limit = limitAdvice(refusal);
  if (limit) return ['limit_exceeded', limit];
  if (refusal.exception === 'ram_usage_exceeded') {
    return ['not_enough_ram', 'Buy that account more RAM, or cancel proposals that it no longer needs.'];
  }
  const action = actions.at(-1);
  if (!action?.account.equals(contract) || refusal.message.startsWith('malformed data')) return UNEXPLAINED;
  if (action.name.equals('propose')) return whyNotProposed(refusal, action, target);
  if (!['approve', 'unapprove', 'cancel', 'exec'].includes(String(action.name))) return UNEXPLAINED;

  const [id, store] = [proposalIdOf(action), await Store.open(target)];
  const proposal = await store.find(id);
  if (!proposal) return ['proposal_not_found', notFoundAdvice(id.proposer, wording)];
  const [standing, { now }] = await Promise.all([standingOf(store, proposal), view.info()]);
  const facts = { refusal, store, proposal, standing, now };
  return action.name.equals('exec')
    ? whyNotExecuted(facts)
    : whyOtherwiseRefused(action.authorization.map(levelOf)[0] ?? '', facts);
}

export async function explain(
  refusal: RefusedError,
  actions: readonly Action[],
  target: Target,
): Promise<RefusedError> {
  try {
    const [code, ...advice] = await diagnose(refusal, actions, target);
    return new RefusedError(refusal.message, advice, refusal.exception, code);
  } catch (error) {
    // The refusal is the news. That we could not look into it must not hide it.
    if (error instanceof MsigError) return refusal;
    throw error;
  }
}
