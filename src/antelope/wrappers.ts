// eosio.wrap and core.vaulta pass actions on to other contracts. This file finds those actions without asking a node.
import { Bytes, Name, PublicKey } from '@wharfkit/antelope';
import type { ABIDecoder, Action } from '@wharfkit/antelope';
import { NodeDecoder, SYSTEM, systemAction } from './abi/system.js';
import { unpackLeniently } from './abi/transaction.js';
import { actorsOf } from './action.js';
import { keyAuthority, level, rawAction } from './builders.js';

export const WRAP = 'eosio.wrap';
export const FORWARDER = 'core.vaulta';
const FORWARDED = ['updateauth', 'deleteauth', 'linkauth', 'unlinkauth', 'setcode', 'setabi', 'newaccount'];
const MAX_NESTING = 8;

/** `newaccount2` takes one key, which controls both `owner` and `active` of the new account. */
function newAccountWithKey(creator: string, data: ABIDecoder): Action {
  const name = Name.fromABI(data);
  const authority = keyAuthority(PublicKey.fromABI(data));
  return systemAction('newaccount', level(creator), { creator, name, owner: authority, active: authority });
}

/**
 * Returns the action that `core.vaulta` sends to `eosio` for this action. That action always declares the `active`
 * permission of the first account in the data, whichever permission signed. On chains other than Vaulta, anyone could
 * own the name `core.vaulta`.
 */
export function forwardedBy(action: Action): Action | undefined {
  const name = String(action.name);
  if (!action.account.equals(FORWARDER) || ![...FORWARDED, 'newaccount2'].includes(name)) return undefined;
  try {
    const data = new NodeDecoder(action.data.array);
    const account = String(Name.fromABI(data));
    return name === 'newaccount2'
      ? newAccountWithKey(account, data)
      : rawAction(SYSTEM, name, account, action.data);
  } catch {
    // The contract fails if the data is too short, so it forwards nothing.
    return undefined;
  }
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

/** Returns the action, followed by the actions that it passes on. */
export function withInnerActions(action: Action, depth = 1): Action[] {
  const inner = depth < MAX_NESTING ? [forwardedBy(action) ?? wrappedBy(action)].flat() : [];
  return [action, ...inner.flatMap((each) => withInnerActions(each, depth + 1))];
}

export const unwrapped = (actions: readonly Action[]): Action[] =>
  actions.flatMap((action) => withInnerActions(action));
