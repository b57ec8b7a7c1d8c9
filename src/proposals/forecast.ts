// What would stop a proposal's actions at exec, even with every approval in place.
import { Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { NodeError, RefusedError } from '../antelope/errors.js';
import { UNPRIVILEGED_INLINE_SIZE } from '../antelope/limits.js';
import { count } from '../antelope/text.js';
import { compute } from '../chain/transaction.js';
import type { Store } from './store.js';

/** Whether the actions would succeed now. `unknown` means that the node could not tell. */
export interface DryRun {
  outcome: 'succeeds' | 'fails' | 'unknown';
  reason?: string;
}

export interface Forecast {
  dryRun: DryRun;
  obstacles: string[];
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

async function sizeObstacles({ view, contract }: Store, actions: readonly Action[]): Promise<string[]> {
  const [{ maxInlineSize }, account] = await Promise.all([view.limits(), view.account(contract)]);
  return actions.flatMap((object, i) => {
    const { length } = Serializer.encode({ object });
    const subject = `Action ${i + 1} has ${count(length, 'byte')}`;
    if (length >= maxInlineSize) {
      return [`${subject}, and the limit max_inline_action_size is ${maxInlineSize}.`];
    }
    if (account?.privileged || object.data.length < UNPRIVILEGED_INLINE_SIZE) return [];
    return [
      `${subject}. On Leap 4 and older, that exceeds max-nonprivileged-inline-action-size (${UNPRIVILEGED_INLINE_SIZE}).`,
    ];
  });
}

async function dryRun({ view }: Store, actions: readonly Action[]): Promise<DryRun> {
  const { maxInlineDepth } = await view.limits();
  try {
    const { depth } = await compute(view, actions);
    if (depth < maxInlineDepth) return { outcome: 'succeeds' };
    const reason = `they nest ${depth} deep, exec adds a level, and the limit max_inline_action_depth is ${maxInlineDepth}`;
    return { outcome: 'fails', reason };
  } catch (error) {
    if (error instanceof NodeError) return { outcome: 'unknown', reason: error.message };
    if (!(error instanceof RefusedError)) throw error;
    // A dry run bills the first declared account, which the real exec does not.
    const isPayers =
      /net_usage_exceeded|leeway/.test(error.exception ?? '') || /account cpu limit/.test(error.message);
    const limit = limitAdvice(error);
    return {
      outcome: limit && isPayers ? 'unknown' : 'fails',
      reason: limit ? `${error.message}. ${limit}` : error.message,
    };
  }
}

export async function forecast(
  store: Store,
  actions: readonly Action[],
  check: AuthorityCheck,
): Promise<Forecast> {
  const [run, grant, sizes] = await Promise.all([
    dryRun(store, actions),
    missingGrant(store, check),
    sizeObstacles(store, actions),
  ]);
  return { dryRun: run, obstacles: [...grant, ...sizes] };
}
