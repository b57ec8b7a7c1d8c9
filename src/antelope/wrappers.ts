// Two system contracts only pass actions on. This reads what they are asked to run, without asking a node.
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

/** `newaccount2` takes one key, which becomes both permissions of the new account. */
function newAccountWithKey(creator: string, data: ABIDecoder): Action {
  const name = Name.fromABI(data);
  const authority = keyAuthority(PublicKey.fromABI(data));
  return systemAction('newaccount', level(creator), { creator, name, owner: authority, active: authority });
}

/**
 * The action that `core.vaulta` sends to `eosio` for this one. It always declares the `active` permission of the account
 * that the data names first, whichever permission signed. On another chain, anyone could own the name `core.vaulta`.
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
    // The contract fails on data that is cut short, and so forwards nothing.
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

/** The action, followed by those that it passes on. */
export function withInnerActions(action: Action, depth = 1): Action[] {
  const inner = depth < MAX_NESTING ? [forwardedBy(action) ?? wrappedBy(action)].flat() : [];
  return [action, ...inner.flatMap((each) => withInnerActions(each, depth + 1))];
}

export const unwrapped = (actions: readonly Action[]): Action[] =>
  actions.flatMap((action) => withInnerActions(action));
