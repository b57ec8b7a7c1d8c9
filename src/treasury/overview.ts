// All that a treasurer wants to see of one account at once.
import { controlOf } from '../activity/accounts.js';
import type { AccountControl } from '../activity/accounts.js';
import { readQueue } from '../activity/queue/queue.js';
import type { QueueEntry } from '../activity/queue/queue.js';
import type { Progress } from '../activity/search.js';
import { NodeError } from '../antelope/errors.js';
import type { Endpoint } from '../chain/endpoint.js';
import type { Store } from '../msig/store.js';
import { gravestFirst } from '../review/findings/finding.js';
import { checkUp } from './checkup/checkup.js';
import { readHoldings } from './holdings.js';
import type { Holdings } from './holdings.js';
import { readLedger } from './ledger/ledger.js';
import type { Ledger, LedgerQuery } from './ledger/types.js';
import { tokensSeen } from './text.js';

export interface AccountOptions extends LedgerQuery {
  /** Token contracts to ask, besides the chain's own and those in the queue or the ledger. */
  tokens?: readonly string[];
}

/** Its `findings` are those about who controls the account, and those about its holdings. */
export interface AccountOverview extends Holdings {
  account: string;
  queue: QueueEntry[];
  /** Its members' proposals that expired in the last 90 days, and have not been cancelled. */
  expired: QueueEntry[];
  /** Null without a history API, or if that failed. */
  ledger: Ledger | null;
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
    : [`A node keeps no past payments. To see them, name a history API with ${wording.history}.`];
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
    // A mistyped token is refused before the long searches end.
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
    findings: gravestFirst([...findings, ...held.findings]),
    notes: [...held.notes, ...notes],
  };
}
