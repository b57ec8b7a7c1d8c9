// Adds the cause and the remedy to a refusal, which a node gives in a few bare words.
import { Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { MSIG_ABI } from '../abi/msig.js';
import type { ProposalId } from '../actions.js';
import { explainShortfall, mismatches } from '../authority/advice.js';
import { levelOf, splitLevel } from '../authority/permissions.js';
import type { Level } from '../authority/permissions.js';
import { MsigError, RefusedError } from '../errors.js';
import type { ChainView } from '../node/view.js';
import { limitAdvice, missingGrant } from '../proposals/forecast.js';
import { standingOf } from '../proposals/standing.js';
import type { Standing } from '../proposals/standing.js';
import { hashOf, notFoundAdvice, Store } from '../proposals/store.js';
import type { Proposal } from '../proposals/store.js';
import { formatRelative, formatTime } from '../time.js';

/** The proposal that one of the contract's actions concerns. They all begin with its id. */
export function proposalIdOf(action: Action): ProposalId {
  return Serializer.objectify(Serializer.decode({ abi: MSIG_ABI, type: 'status', data: action.data }));
}

function whyNotRequested(level: Level, { counting, invalidated, outstanding }: Standing): string[] {
  if (counting.some((each) => each.level === level)) return [`${level} has approved already.`];
  const open = [...outstanding, ...invalidated.map((each) => each.level)];
  const own = open.filter((each) => splitLevel(each).actor === splitLevel(level).actor);
  if (own.length > 0)
    return [`The proposal asks for ${own.join(', ')}, not ${level}. Approve with that level.`];
  return [`${level} was not requested. Still open: ${open.join(', ') || 'none'}.`];
}

function whyUnauthorized({ check, counting, invalidated, outstanding, delay }: Standing): string[] {
  const [approved, voided] = [counting, invalidated].map((list) => list.map(({ level }) => level)) as [
    Level[],
    Level[],
  ];
  const requested = [...approved, ...voided, ...outstanding];
  const canPass = check.accepts({ levels: new Set(requested), delay });
  return [
    ...explainShortfall(check, { levels: new Set(approved), delay }, requested),
    ...voided.map((level) => `The approval of ${level} was invalidated, and can be given again.`),
    ...(canPass ? [] : ['The requested levels can no longer pass it. Cancel it and propose again.']),
  ];
}

async function adviceOn(
  refusal: RefusedError,
  action: Action,
  store: Store,
  proposal: Proposal,
): Promise<string[]> {
  const { message } = refusal;
  const [standing, { now }] = await Promise.all([standingOf(store, proposal), store.view.info()]);
  const when = (time: number) => `${formatTime(time)} (${formatRelative(time, now)})`;
  const signer = action.authorization.map(levelOf)[0] ?? '';

  if (message === 'transaction expired')
    return [`It expired at ${when(proposal.expiration)}. Cancel it and propose again.`];
  if (message === 'cannot cancel until expiration')
    return [`Only ${proposal.proposer} may cancel it before ${when(proposal.expiration)}.`];
  if (message === 'no approval previously granted') {
    return [
      `${signer} has not approved. Those who have: ${standing.counting.map(({ level }) => level).join(', ') || 'none'}.`,
    ];
  }
  if (message.startsWith('approval is not on the list')) {
    return [...whyNotRequested(signer, standing), ...mismatches(standing.check, standing.outstanding)];
  }
  if (action.name.equals('approve') && message === 'hash mismatch') {
    return [
      `The proposal changed, or the hash is of another one: the transaction under this name has the hash ${hashOf(proposal)}.`,
      'Nothing was approved. Review it again before you approve.',
    ];
  }
  if (!action.name.equals('exec')) return [];
  if (standing.state === 'pending') return whyUnauthorized(standing);
  if (standing.state === 'waiting')
    return [`It has its approvals, and can run from ${when(standing.earliestExecTime ?? now)}.`];
  const grant = /authorization/.test(refusal.exception ?? '')
    ? await missingGrant(store, standing.check)
    : [];
  return grant.length > 0
    ? grant
    : ['One of the proposed actions failed. The proposal and its approvals are as they were.'];
}

async function advice(
  refusal: RefusedError,
  actions: readonly Action[],
  view: ChainView,
  contract: string,
): Promise<string[]> {
  const limit = limitAdvice(refusal);
  if (limit) return [limit];
  if (refusal.exception === 'ram_usage_exceeded')
    return ['Buy that account more RAM, or cancel proposals that it no longer needs.'];
  const action = actions.at(-1);
  if (!action?.account.equals(contract) || action.name.equals('invalidate')) return [];
  const id = proposalIdOf(action);
  if (action.name.equals('propose')) {
    return refusal.message.includes('same name')
      ? [`Choose another name, or cancel ${id.proposal_name} first.`]
      : [];
  }
  if (refusal.message === 'proposal not found') return [notFoundAdvice(id.proposer)];
  const store = await Store.open(view, contract);
  return adviceOn(refusal, action, store, await store.proposal(id));
}

export async function explain(
  refusal: RefusedError,
  actions: readonly Action[],
  view: ChainView,
  contract: string,
): Promise<RefusedError> {
  try {
    return new RefusedError(
      refusal.message,
      await advice(refusal, actions, view, contract),
      refusal.exception,
    );
  } catch (error) {
    // The refusal is the news. That we could not look into it must not hide it.
    if (error instanceof MsigError) return refusal;
    throw error;
  }
}
