// Reads an account's holdings, queue, ledger, permissions and check-up in one call.
import { controlOf } from '../activity/accounts.js';
import type { AccountControl } from '../activity/accounts.js';
import { readQueue } from '../activity/queue/queue.js';
import type { QueueEntry } from '../activity/queue/queue.js';
import type { Progress } from '../activity/search.js';
import { NodeError } from '../antelope/errors.js';
import type { Endpoint } from '../chain/endpoint.js';
import type { Store } from '../msig/store.js';
import { mostSeriousFirst } from '../review/findings/finding.js';
import { checkUp } from './checkup/checkup.js';
import { readHoldings } from './holdings.js';
import type { Holdings } from './holdings.js';
import { readLedger } from './ledger/ledger.js';
import type { Ledger, LedgerQuery } from './ledger/types.js';
import { tokensSeen } from './text.js';

export interface AccountOptions extends LedgerQuery {
  /** Token contracts to read in addition to the chain's own and those that the queue or the ledger mentions. */
  tokens?: readonly string[];
}

/** An overview of one account. Its `findings` cover both who controls the account and its holdings. */
export interface AccountOverview extends Holdings {
  account: string;
  /** The open proposals that act for the account. */
  queue: QueueEntry[];
  /** The signers' proposals that expired in the last 90 days, and have not been cancelled. */
  expired: QueueEntry[];
  /** Null if no history API was given, or if the history API failed. */
  ledger: Ledger | null;
  /** The account's permissions, with their signers and links. */
  control: AccountControl;
}

export async function readOverview(
  store: Store,
  history: Endpoint | undefined,
  account: string,
  { tokens, since }: AccountOptions,
  progress?: Progress,
): Promise<AccountOverview> {
  const { view, contract, wording } = store;
  const notes = history
    ? []
    : [
        `Past payments are not shown, because they must be read from a history API. To see them, name a history API with ${wording.history}.`,
      ];
  const unread = (error: unknown) => {
    if (!(error instanceof NodeError)) throw error;
    notes.push(`The recent payments could not be read. ${error.message}`);
    return null;
  };
  const [entries, ledger, control, findings] = await Promise.all([
    readQueue(store, account, progress, { expired: true }),
    history ? readLedger(store, history, account, { since }).catch(unread) : null,
    controlOf(view, account),
    checkUp(view, account, contract),
    // This result is not used. The call rejects a mistyped token without waiting for the long searches.
    readHoldings(view, account, { tokens }),
  ]);
  const held = await readHoldings(view, account, { tokens, seen: tokensSeen(entries, ledger) });
  return {
    account,
    ...held,
    queue: entries.filter(({ state }) => state !== 'expired'),
    expired: entries.filter(({ state }) => state === 'expired'),
    ledger,
    control,
    findings: mostSeriousFirst([...findings, ...held.findings]),
    notes: [...held.notes, ...notes],
  };
}
