// What would stop a proposal's actions at exec, even with every approval in place.
import { Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { declaredLevels } from '../antelope/authority/check.js';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { changeOf } from '../antelope/authority/ledger.js';
import { NodeError } from '../antelope/errors.js';
import type { RefusedError } from '../antelope/errors.js';
import { UNPRIVILEGED_INLINE_SIZE } from '../antelope/limits.js';
import type { ChainLimits } from '../antelope/limits.js';
import { count } from '../antelope/text.js';
import { dropsDeferred } from '../chain/deferral.js';
import type { Trace } from '../chain/trace.js';
import type { Trial } from './trial.js';
import { objectToInlines } from './inline-authority.js';
import type { Objection } from './inline-authority.js';
import { proposalNamedIn } from '../msig/actions.js';
import type { ProposalId } from '../msig/actions.js';
import type { Store } from '../msig/store.js';
import type { Target } from '../msig/target.js';

/** Whether the actions would succeed now. `unknown` means that it cannot be told, for the given reason. */
export interface DryRun {
  outcome: 'succeeds' | 'fails' | 'unknown';
  reason?: string;
}

export interface Forecast {
  dryRun: DryRun;
  obstacles: string[];
  /** What may be in the way, by a limit that is assumed or is one node's own. */
  doubts: string[];
}

/** Names the chain's limit behind a refusal, if there is one. */
export function limitAdvice({ exception, message }: RefusedError): string | undefined {
  if (exception === 'inline_action_too_big') {
    return 'An action exceeds the limit max_inline_action_size. Split it.';
  }
  if (exception === 'inline_action_too_big_nonprivileged') {
    return 'An action exceeds the limit max-nonprivileged-inline-action-size. Split it, or make the contract privileged.';
  }
  if (/max inline action depth/.test(message)) {
    return 'The actions exceed the limit max_inline_action_depth, of which exec itself takes one level.';
  }
  if (/cpu_usage_exceeded|deadline_exception/.test(exception ?? '')) {
    return "It exceeds a CPU limit: max_transaction_cpu_usage, the node's max-transaction-time, or the signer's own CPU. Get more CPU, or split the work.";
  }
  if (/net_usage_exceeded/.test(exception ?? '')) {
    return "It exceeds a NET limit: max_transaction_net_usage, or the signer's own NET.";
  }
  return undefined;
}

/** Empty if the contract may send these actions. Otherwise the cause, then both remedies. */
export async function missingGrant({ view, contract }: Store, check: AuthorityCheck): Promise<string[]> {
  if ((await view.account(contract))?.privileged) return [];
  const tallies = check.tallies({ levels: new Set([`${contract}@eosio.code`]), delay: 0 });
  const levels = tallies.filter(({ satisfied }) => !satisfied).map(({ level }) => level);
  if (levels.length === 0) return [];
  return [
    `${contract} is not privileged, and has no eosio.code grant from ${levels.join(', ')}.`,
    `Either have eosio make it privileged (eosio::setpriv), or add ${contract}@eosio.code to each such permission, with enough weight to meet the threshold.`,
  ];
}

/** Empty unless these contracts would schedule a transaction that the chain then drops. */
export async function droppedWork({ view }: Target, deferring: readonly string[]): Promise<string[]> {
  if (deferring.length === 0 || !(await dropsDeferred(view))) return [];
  return [
    `The exec of ${deferring.join(' and ')} only schedules a deferred transaction, and this chain runs none. It would erase the proposal, and do nothing.`,
  ];
}

async function sizeLimits(
  { view, contract }: Store,
  actions: readonly Action[],
): Promise<Pick<Forecast, 'obstacles' | 'doubts'>> {
  const [{ maxInlineSize, assumed }, account, { isOld }] = await Promise.all([
    view.limits(),
    view.account(contract),
    view.info(),
  ]);
  const found = { obstacles: [] as string[], doubts: [] as string[] };
  for (const [i, object] of actions.entries()) {
    const { length } = Serializer.encode({ object });
    const subject = `Action ${i + 1} has ${count(length, 'byte')}`;
    if (length >= maxInlineSize) {
      found[assumed ? 'doubts' : 'obstacles'].push(
        `${subject}, and the ${assumed ? 'assumed ' : ''}limit max_inline_action_size is ${maxInlineSize}.`,
      );
    } else if (isOld !== false && !account?.privileged && object.data.length >= UNPRIVILEGED_INLINE_SIZE) {
      found.obstacles.push(
        `${subject}. On Leap 4 and older, that exceeds max-nonprivileged-inline-action-size (${UNPRIVILEGED_INLINE_SIZE}).`,
      );
    }
  }
  return found;
}

/** A refusal that tells of this node's settings or load, or of the dry run's own transaction, and not of the actions. */
function isNodesOwn({ exception = '', message }: RefusedError): boolean {
  if (/on chain max_transaction_cpu_usage/.test(message)) return false;
  return (
    /usage_exceeded$|deadline|leeway|list_exception$|greylist|resource_exhaustion|^tx_duplicate$|interrupt/.test(
      exception,
    ) && exception !== 'ram_usage_exceeded'
  );
}

function judgeFailure(
  refusal: NodeError | RefusedError,
  id?: ProposalId,
): { dryRun: DryRun; doubt?: string } {
  if (refusal instanceof NodeError) return { dryRun: { outcome: 'unknown', reason: refusal.message } };
  if (refusal.exception === 'ram_usage_exceeded' && refusal.message.includes(` ${id?.proposer} `)) {
    return {
      dryRun: {
        outcome: 'unknown',
        reason: `${refusal.message}. But exec first frees the proposal's own RAM`,
      },
    };
  }
  const limit = limitAdvice(refusal);
  const reason = limit ? `${refusal.message}. ${limit}` : refusal.message;
  if (!isNodesOwn(refusal)) return { dryRun: { outcome: 'fails', reason } };
  return {
    dryRun: { outcome: 'unknown', reason },
    doubt: limit && `This node could not finish the dry run. ${limit}`,
  };
}

function depthObjection(
  { receipt: { depth } }: Trace,
  { maxInlineDepth, assumed }: ChainLimits,
): Objection | undefined {
  if (depth < maxInlineDepth) return undefined;
  const reason = `they nest ${depth} deep, exec adds a level, and the ${assumed ? 'assumed ' : ''}limit max_inline_action_depth is ${maxInlineDepth}`;
  return { isCertain: !assumed, reason };
}

/** A dry run finds the proposal's rows, which exec erases before anything runs. */
function actsOnItself(actions: readonly Action[], contract: string, id?: ProposalId): boolean {
  return actions.some((action) => {
    const named = action.account.equals(contract) && proposalNamedIn(action);
    return named && named.proposer === id?.proposer && named.proposal_name === id.proposal_name;
  });
}

/** A node's yes stands only if nothing is against it. */
function judge(objections: (Objection | undefined)[]): DryRun {
  const objection = objections.find((each) => each?.isCertain) ?? objections.find(Boolean);
  if (!objection) return { outcome: 'succeeds' };
  return { outcome: objection.isCertain ? 'fails' : 'unknown', reason: objection.reason };
}

const objecting = (isCertain: boolean, reason?: string): Objection | undefined =>
  reason === undefined ? undefined : { isCertain, reason };

/**
 * @param check May still be on its way, so that the dry run need not wait for it.
 * @param id The proposal that holds the actions.
 */
export async function forecast(
  store: Store,
  actions: readonly Action[],
  trial: Promise<Trial>,
  check: AuthorityCheck | Promise<AuthorityCheck>,
  id?: ProposalId,
): Promise<Forecast> {
  const { view, contract } = store;
  const [{ outcome, trace, deferring }, inlines, grant, sizes, own] = await Promise.all([
    trial,
    trial.then(({ trace }) => trace && objectToInlines(view, trace)),
    Promise.resolve(check).then((ready) => missingGrant(store, ready)),
    sizeLimits(store, actions),
    store.defers(),
  ]);
  const [dropped] = await droppedWork(store, own ? [contract, ...deferring] : deferring);
  const known = { obstacles: [...grant, ...sizes.obstacles], doubts: sizes.doubts };
  if (dropped) return { ...known, dryRun: { outcome: 'fails', reason: dropped } };
  if (actsOnItself(trace?.map(({ action }) => action) ?? actions, contract, id)) {
    const reason = 'they act on their own proposal, which exec erases before they run';
    return { ...known, dryRun: { outcome: 'unknown', reason } };
  }
  if (!('receipt' in outcome)) {
    const { dryRun, doubt } = judgeFailure(outcome, id);
    return { ...known, dryRun, doubts: sizes.doubts.concat(doubt ?? []) };
  }
  const dryRun = judge([
    depthObjection(outcome, await view.limits()),
    inlines,
    objecting(true, grant[0]),
    objecting((await view.info()).isOld !== undefined, sizes.obstacles[0]),
    objecting(false, sizes.doubts[0]),
    objecting(
      false,
      deferring.length > 0
        ? `${deferring.join(' and ')} only schedules its transaction, which was not tried`
        : undefined,
    ),
  ]);
  return { ...known, dryRun };
}

/** The same, for actions that are signed and sent as a transaction of their own. */
export async function forecastDirect(
  { view }: Target,
  actions: readonly Action[],
  trial: Promise<Trial>,
): Promise<Forecast> {
  const { outcome, trace = [] } = await trial;
  if (!('receipt' in outcome)) return { dryRun: judgeFailure(outcome).dryRun, obstacles: [], doubts: [] };
  const changes = trace.flatMap(({ action }) => changeOf(action) ?? []);
  const gone = declaredLevels(actions).find((level) => {
    const last = changes.findLast((change) => change.kind === 'permission' && change.level === level);
    return last?.kind === 'permission' && !last.authority;
  });
  const dryRun = judge([
    await objectToInlines(view, trace),
    objecting(true, gone && `they delete ${gone}, which they declare`),
  ]);
  return { dryRun, obstacles: [], doubts: [] };
}
