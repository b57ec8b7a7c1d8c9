// A ledger is plain JSON. Times are ISO 8601 in UTC. Memos are raw: escape them before you show them.
import type { Level } from '../../antelope/authority/permissions.js';

export interface LedgerQuery {
  /** An ISO date, or a duration back from now. By default 30 days for a Hyperion, and 30 minutes for the trace API. */
  since?: string;
}

/** One transfer into or out of the account. */
export interface LedgerEntry {
  time: string;
  block_num: number;
  transaction_id: string;
  contract: string;
  from: string;
  to: string;
  quantity: string;
  memo: string;
  /** Null unless a proposal is known to have made the transfer. */
  proposer: string | null;
  proposal_name: string | null;
  /** The approvals that the proposal had. Also null if the history does not reach back to its `propose`. */
  approved: Level[] | null;
  /** True for a payment that left the account without a proposal of the account's. Null if that cannot be told. */
  without_proposal: boolean | null;
  /** What a reader should know about this transfer, as sentences. */
  notes: string[];
}

/** The sums for one token. */
export interface LedgerTotal {
  contract: string;
  received: string;
  paid: string;
  change: string;
  /** Present if the token has the symbol of one of the chain's own. */
  warning?: string;
}

export interface Ledger {
  account: string;
  source: 'hyperion' | 'trace';
  /** The period that was really covered. `since` is null if nothing was, and `until` if the source does not tell. */
  since: string | null;
  until: string | null;
  /** What the ledger may lack, as sentences. */
  notes: string[];
  /** The chain's own tokens come first. */
  totals: LedgerTotal[];
  /** Oldest first. */
  transfers: LedgerEntry[];
}
