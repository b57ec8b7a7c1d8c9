// Special cases for Anchor's desktop app, based on its source code at version 1.3.12.
import { Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { SYSTEM } from '../antelope/abi/system.js';
import { rawAction } from '../antelope/builders.js';
import { listed } from '../antelope/text.js';

/** The warning to show before these actions are sent to Anchor. Undefined if Anchor accepts them. */
export function anchorWarning(actions: readonly Action[]): string | undefined {
  const blocked = ['updateauth', 'linkauth'].filter((name) =>
    actions.some((each) => each.account.equals(SYSTEM) && each.name.equals(name)),
  );
  if (blocked.length === 0) return undefined;
  return `By default, Anchor's desktop app refuses a request that contains ${listed(blocked)}. To sign this request in that app, first open Anchor's settings, and under Advanced Options turn on "Allow dangerous transactions in URI signer". Turn the setting off again afterwards.`;
}

/** The transaction that Anchor signs when its resource provider, Fuel, pays without charging a fee. */
export function paidByFuel(transaction: Transaction): Transaction {
  const noop = rawAction('greymassnoop', 'noop', 'greymassfuel@cosign');
  return Transaction.from({ ...transaction, actions: [noop, ...transaction.actions] });
}
