// The text about a treasury that the command and the page share.
import type { AccountControl } from '../activity/accounts.js';
import type { QueueEntry } from '../activity/queue/queue.js';
import { linkWords } from '../antelope/authority/permissions.js';
import { count } from '../antelope/text.js';
import type { Holdings } from './holdings.js';
import type { Ledger, LedgerEntry } from './ledger/types.js';

const RECENT_PAYMENTS = 5;

export const KNOWN_TOKENS_ONLY =
  "Other tokens may be missing, because a chain has no list of an account's tokens. Only the chain's own tokens, tokens that you added, and tokens in the queue or the history are shown.";

export const NO_BYPASS =
  'The check-up found no single key, account or contract that can bypass the multisig. It also found that losing any one signer would not lock the account.';

/** Lists the token contracts in the queue and the ledger. Contracts that only a stranger may have named come last. */
export function tokensSeen(queue: readonly QueueEntry[] = [], ledger?: Ledger | null): string[] {
  const { account, transfers = [] } = ledger ?? {};
  const inQueue = (isApart: boolean) =>
    queue.filter((each) => each.set_apart === isApart).flatMap((each) => each.tokens);
  const paid = transfers.filter((each) => each.from === account && each.without_proposal !== null);
  const inLedger = [...paid, ...transfers.toReversed()].map(({ contract }) => contract);
  return [...new Set([...inQueue(false), ...inLedger, ...inQueue(true)])];
}

/** Newest first. */
export const recentPayments = ({ transfers }: Ledger): LedgerEntry[] =>
  transfers.slice(-RECENT_PAYMENTS).reverse();

export function ramWords({ ram }: Holdings): string {
  return ram
    ? `${count(ram.quota - ram.used, 'byte')} free, of ${ram.quota.toLocaleString('en')}`
    : 'No limit';
}

/** Describes a permission's parent and its links. */
export function permissionWords({ parent, links }: AccountControl['permissions'][number]): string {
  const place = parent ? `Its parent is ${parent}.` : 'This permission can change every other permission.';
  return links.length > 0 ? `${place} It is linked to ${links.map(linkWords).join(', ')}.` : place;
}

export function openLinkWords({ open_links: links }: AccountControl): string | undefined {
  return links.length > 0
    ? `Because of a link to eosio.any, every permission of this account can sign ${links.map(linkWords).join(', ')}.`
    : undefined;
}
