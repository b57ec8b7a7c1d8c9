// What would stop a proposal's actions at exec, even with every approval in place.
import { Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import type { RefusedError } from '../antelope/errors.js';
import { UNPRIVILEGED_INLINE_SIZE } from '../antelope/limits.js';
import { count } from '../antelope/text.js';
import { dropsDeferred } from '../chain/deferral.js';
import type { Store } from '../msig/store.js';
import type { MsigContext } from '../msig/context.js';
import type { Simulation } from './types.js';

/** Names the chain's limit behind a refusal, if there is one. */
export function limitAdvice({ exception, message }: RefusedError): string | undefined {
  if (exception === 'inline_action_too_big') {
    return 'An action exceeds the limit max_inline_action_size. Split it into smaller actions.';
  }
  if (exception === 'inline_action_too_big_nonprivileged') {
    return 'An action exceeds the limit max-nonprivileged-inline-action-size. Split it into smaller actions, or make the contract that sends it privileged.';
  }
  if (/max inline action depth/.test(message)) {
    return 'The actions exceed the limit max_inline_action_depth. In a proposal, exec itself uses one level of that depth.';
  }
  if (/cpu_usage_exceeded|deadline_exception/.test(exception ?? '')) {
    return "The transaction exceeds a CPU limit: max_transaction_cpu_usage, the node's max-transaction-time, or the signer's own CPU. Get more CPU, or split the work.";
  }
  if (/net_usage_exceeded/.test(exception ?? '')) {
    return "The transaction exceeds a NET limit: max_transaction_net_usage, or the signer's own NET. Get more NET, or split the work.";
  }
  return undefined;
}

/** Empty if the multisig contract has the authority to send these actions. Otherwise gives the cause, then the advice. */
export async function missingCodePermission(
  { view, contract }: Store,
  check: AuthorityCheck,
): Promise<string[]> {
  if ((await view.account(contract))?.privileged) return [];
  const tallies = check.tallies({ levels: new Set([`${contract}@eosio.code`]), delay: 0 });
  const levels = tallies.filter(({ satisfied }) => !satisfied).map(({ level }) => level);
  if (levels.length === 0) return [];
  return [
    `${contract} cannot execute the actions, because it is not privileged and ${contract}@eosio.code does not meet the threshold of ${levels.join(', ')}.`,
    `Either have eosio make ${contract} privileged (eosio::setpriv), or add ${contract}@eosio.code to ${levels.length > 1 ? 'each of those permissions' : 'that permission'} with enough weight to meet the threshold.`,
  ];
}

/** Empty unless these contracts would schedule a transaction that the chain then drops. */
export async function droppedDeferral(
  { view }: MsigContext,
  deferring: readonly string[],
): Promise<string[]> {
  if (deferring.length === 0 || !(await dropsDeferred(view))) return [];
  return [
    `The exec action of ${deferring.join(' and ')} only schedules a deferred transaction, and this chain does not run deferred transactions. The scheduled actions would never run, but executing the proposal would still erase it.`,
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
        `${subject}, but the ${assumed ? 'assumed ' : ''}limit max_inline_action_size is ${maxInlineSize}. An action must be smaller than that limit.`,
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
