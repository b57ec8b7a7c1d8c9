// Two system contracts only pass actions on. This reads what they are asked to run, without asking a node.
import { Bytes } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { SYSTEM } from './abi/system.js';
import { unpackLeniently } from './abi/transaction.js';
import { actorsOf } from './action.js';
import { rawAction } from './builders.js';

export const WRAP = 'eosio.wrap';
const FORWARDER = 'core.vaulta';
const FORWARDED = ['updateauth', 'deleteauth', 'linkauth', 'unlinkauth', 'setcode', 'setabi', 'newaccount'];
const MAX_NESTING = 8;

/** The action that `core.vaulta` sends to `eosio` for this one. On another chain, anyone could own that name. */
export function forwardedBy(action: Action): Action | undefined {
  const name = String(action.name);
  const isForwarded = action.account.equals(FORWARDER) && FORWARDED.includes(name);
  return isForwarded ? rawAction(SYSTEM, name, actorsOf(action), action.data) : undefined;
}

function wrappedBy(action: Action): Action[] {
  // Without the contract's own authority, `exec` runs nothing.
  if (!action.account.equals(WRAP) || !action.name.equals('exec') || !actorsOf(action).includes(WRAP)) {
    return [];
  }
  // The transaction follows the executer's name.
  const packed = Bytes.from(action.data.array.subarray(8));
  return unpackLeniently(packed, 'contract')?.transaction.actions ?? [];
}

/** The action, followed by those that it passes on. */
export function withInnerActions(action: Action, depth = 1): Action[] {
  const inner = depth < MAX_NESTING ? [forwardedBy(action) ?? wrappedBy(action)].flat() : [];
  return [action, ...inner.flatMap((each) => withInnerActions(each, depth + 1))];
}

export const unwrapped = (actions: readonly Action[]): Action[] =>
  actions.flatMap((action) => withInnerActions(action));
