// Where Anchor's desktop app differs from other wallets, as its source has it at version 1.3.12.
import { Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { SYSTEM } from '../antelope/abi/system.js';
import { rawAction } from '../antelope/builders.js';
import { listed } from '../antelope/text.js';

/** What to tell a user of Anchor before these actions are handed over. Undefined if Anchor accepts them. */
export function anchorWarning(actions: readonly Action[]): string | undefined {
  const blocked = ['updateauth', 'linkauth'].filter((name) =>
    actions.some((each) => each.account.equals(SYSTEM) && each.name.equals(name)),
  );
  if (blocked.length === 0) return undefined;
  return `By default, Anchor's desktop app refuses a request that contains ${listed(blocked)}. To sign this one there, first open Anchor's settings, and under Advanced Options turn on "Allow dangerous transactions in URI signer". Turn it off again afterwards.`;
}

/** The transaction as Anchor signs it when its provider, Fuel, pays for free. */
export function paidByFuel(transaction: Transaction): Transaction {
  const noop = rawAction('greymassnoop', 'noop', 'greymassfuel@cosign');
  return Transaction.from({ ...transaction, actions: [noop, ...transaction.actions] });
}
