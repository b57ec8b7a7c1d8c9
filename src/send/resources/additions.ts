// What a wallet or a resource provider may add to a transaction. Everything else is refused.
import { Serializer } from '@wharfkit/antelope';
import type { Action, Transaction } from '@wharfkit/antelope';
import { actorsOf } from '../../antelope/action.js';
import type { AuthorityCheck } from '../../antelope/authority/check.js';
import { levelOf, splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import { refused } from '../../antelope/errors.js';
import type { RefusedError } from '../../antelope/errors.js';
import { transferIn } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';
import { authorityCheck } from '../../chain/directory.js';
import { isPayingAction } from '../../chain/transaction.js';
import { proposalNamedIn } from '../../msig/actions.js';
import type { MsigContext } from '../../msig/context.js';
import { keysOf, MAX_ADDED_ACCOUNTS } from '../signatures.js';
import { isOwnToken, orderIn, sellers } from './market.js';
import type { Order } from './market.js';
import { treasuriesOf } from './treasuries.js';

export type Party = 'provider' | 'wallet';

/** An added action that spends the signer's tokens. */
export type Debit = { action: Action } & ({ transfer: TokenTransfer } | { order: Order });

export interface Additions {
  party: Party;
  actions: Action[];
  debits: Debit[];
}

/** What the user asked to send. */
export interface SendRequest {
  context: MsigContext;
  /** The authority check of the actions as we built them, including the payer's permission if there is one. */
  check: AuthorityCheck;
  signer: Level;
}

// Chains accept no longer lifetime, so the only use of a later expiration would be to send the transaction later.
const MAX_LIFETIME_MS = 3600 * 1000;
const MAX_ADDED_ACTIONS = 10;

export const titleOfParty = (party: Party): string =>
  party === 'wallet' ? 'The wallet' : 'The resource provider';

/** A provider's changes are checked before anyone signs. A wallet's changes are checked after it has signed. */
export const nothingSent = (party: Party): string =>
  party === 'wallet'
    ? 'Nothing was sent from here. But the wallet has signed the transaction, and may be able to send it until it expires.'
    : "The provider's offer was not signed or sent.";

export function alterationError(party: Party, words: string, advice?: string): RefusedError {
  const remedy =
    party === 'wallet' ? 'Find out why before you use this wallet again.' : 'Do not use this provider.';
  return refused(`${party}_altered`, `${titleOfParty(party)} ${words}.`, [
    nothingSent(party),
    advice ?? remedy,
  ]);
}

const bytesOf = (object: Action): string => Serializer.encode({ object }).hexString;

/** Returns the added actions. Throws if the rest of the transaction was changed in a way that is not allowed. */
function addedTo(given: Transaction, changed: Transaction, party: Party): Action[] {
  if (changed.actions.length > given.actions.length + MAX_ADDED_ACTIONS) {
    throw alterationError(party, `added more than ${MAX_ADDED_ACTIONS} actions`);
  }
  const [ours, theirs] = [given.actions.map(bytesOf), changed.actions.map(bytesOf)];
  const start = theirs.findIndex((_, i) => ours.every((bytes, j) => theirs[i + j] === bytes));
  if (start < 0) throw alterationError(party, 'changed the actions that it was given');
  const { delay_sec, context_free_actions, transaction_extensions, expiration } = changed;
  if (Number(delay_sec) !== 0 || context_free_actions.length + transaction_extensions.length > 0) {
    throw alterationError(party, 'added a delay, an extension or a context-free action');
  }
  if (expiration.toMilliseconds() > given.expiration.toMilliseconds() + MAX_LIFETIME_MS) {
    throw alterationError(party, 'postponed the expiration by more than an hour');
  }
  return changed.actions.toSpliced(start, ours.length);
}

export const isNoop = (action: Action): boolean => action.name.equals('noop') || isPayingAction(action);

/** Throws if an addition is not allowed. Returns the added actions, and which of them spend the signer's tokens. */
export async function checkAdditions(
  { context, check, signer }: SendRequest,
  given: Transaction,
  changed: Transaction,
  party: Party,
): Promise<Additions> {
  const { view } = context;
  const added = addedTo(given, changed, party);
  if (added.length === 0) return { party, actions: [], debits: [] };
  const [treasuries, known, theirs] = await Promise.all([
    treasuriesOf(context, check),
    sellers(view),
    authorityCheck(view, added, MAX_ADDED_ACCOUNTS),
  ]);
  if (theirs.doubt) {
    throw alterationError(party, `added actions that cannot be checked, because ${theirs.doubt}`);
  }
  const { actor } = splitLevel(signer);
  // A signature counts for every account that lists its key, so compare keys as well as account names.
  const ownKeys = keysOf(check.directory, check.declared);
  const ownActors = check.declared.map((level) => splitLevel(level).actor);
  const usesOurAuthority = (action: Action) =>
    actorsOf(action).some((each) => ownActors.includes(each)) ||
    [...keysOf(theirs.directory, action.authorization.map(levelOf))].some((key) => ownKeys.has(key));
  const [first] = changed.actions as [Action];
  const isPaidByAnother = first === added[0] && first.authorization.length > 0 && !usesOurAuthority(first);

  async function debitIn(action: Action): Promise<Debit | undefined> {
    if (action.authorization.map(levelOf).join() !== signer) return undefined;
    const [transfer, order] = [transferIn(action), orderIn(action, known)];
    if (order) return order.payer === actor && order.receiver === actor ? { action, order } : undefined;
    // A fee is allowed only if someone else pays for the transaction's CPU and NET.
    const isFee = transfer?.from === actor && isPaidByAnother && (await isOwnToken(view, transfer));
    return isFee ? { action, transfer } : undefined;
  }

  const debits = await Promise.all(added.map(debitIn));
  for (const [i, action] of added.entries()) {
    const name = `${action.account}::${action.name}`;
    const treasury = actorsOf(action).find((each) => treasuries.has(each));
    if (treasury) {
      const words = `added ${name} on behalf of ${treasury}, an account that ${treasuries.get(treasury)}`;
      const advice = `To protect its funds, such an account is never allowed to pay a fee. Use a free resource provider, let a different account pay, or buy resources for ${treasury}.`;
      throw alterationError(party, words, debits[i] && advice);
    }
    if (debits[i]) continue;
    if (usesOurAuthority(action)) {
      throw alterationError(party, `added ${name}, which would use your authority`);
    }
    // Wallets pay through many different contracts. Providers all use one protocol, which puts one no-op action first.
    const isAllowed =
      party === 'wallet'
        ? !proposalNamedIn(action)
        : (action === first && isNoop(action)) || orderIn(action, known)?.receiver === actor;
    if (!isAllowed) {
      throw alterationError(party, `added ${name}, which is not needed to pay for this transaction`);
    }
  }
  return { party, actions: added, debits: debits.flatMap((debit) => debit ?? []) };
}
