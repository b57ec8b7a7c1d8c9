// What the command and the page both show of a treasury.
import type { AccountControl } from '../activity/accounts.js';
import type { QueueEntry } from '../activity/queue/queue.js';
import { linkWords } from '../antelope/authority/permissions.js';
import { count } from '../antelope/text.js';
import type { Holdings } from './holdings.js';
import type { Ledger, LedgerEntry } from './ledger/types.js';

const RECENT_PAYMENTS = 5;

export const KNOWN_TOKENS_ONLY =
  "A chain has no list of an account's tokens. These are the chain's own, those that you added, and those in the queue or the history.";

export const NO_BYPASS =
  'The check found no single key, account or contract that can bypass the multisig, and no single loss that would lock it.';

/** The token contracts that the queue and the ledger mention. Those that only a stranger may have named come last. */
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

/** Where a permission stands, and what it is linked to. */
export function permissionWords({ parent, links }: AccountControl['permissions'][number]): string {
  const place = parent ? `Its parent is ${parent}.` : 'It can change every other permission.';
  return links.length > 0 ? `${place} It can sign ${links.map(linkWords).join(', ')}.` : place;
}

export function openLinkWords({ open_links: links }: AccountControl): string | undefined {
  return links.length > 0
    ? `Any of these permissions can sign ${links.map(linkWords).join(', ')}.`
    : undefined;
}
