// What would stop a proposal's actions at exec, even with every approval in place.
import { Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import type { RefusedError } from '../antelope/errors.js';
import { UNPRIVILEGED_INLINE_SIZE } from '../antelope/limits.js';
import { count } from '../antelope/text.js';
import { dropsDeferred } from '../chain/deferral.js';
import type { Store } from '../msig/store.js';
import type { Target } from '../msig/target.js';
import type { Simulation } from './types.js';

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

export async function sizeLimits(
  { view, contract }: Store,
  actions: readonly Action[],
): Promise<Pick<Simulation, 'obstacles' | 'doubts'>> {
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

/** Whether an account's own CPU, NET or RAM ran out, and not a limit of the chain. */
export function isAboutResources({ exception = '', message }: RefusedError): boolean {
  return /(cpu|net|ram)_usage_exceeded|leeway/.test(exception) && !/on chain max_transaction/.test(message);
}
