// A ledger is plain JSON. Times are ISO 8601 in UTC. Memos are raw: escape them before you show them.
import type { Level } from '../../antelope/authority/permissions.js';

export interface LedgerQuery {
  /**
   * When the period starts, as an ISO date or as a duration back from now. The default is 30 days for Hyperion, and
   * 30 minutes for the trace API.
   */
  since?: string;
}

/** One transfer into or out of the account. */
export interface LedgerEntry {
  time: string;
  block_num: number;
  transaction_id: string;
  /** The token contract. */
  contract: string;
  from: string;
  to: string;
  quantity: string;
  memo: string;
  /** Null unless a proposal is known to have made the transfer. */
  proposer: string | null;
  proposal_name: string | null;
  /**
   * The permissions that approved the proposal. Null if no proposal is known, or the history does not reach back to
   * its `propose`.
   */
  approved: Level[] | null;
  /**
   * True for an outgoing payment that no proposal made, or whose proposal did not act for the account. Null if the
   * history cannot tell. False for every incoming transfer.
   */
  without_proposal: boolean | null;
  /** Sentences that describe anything unusual about this transfer. */
  notes: string[];
}

/** The sums for one token. */
export interface LedgerTotal {
  contract: string;
  received: string;
  paid: string;
  /** `received` minus `paid`. */
  change: string;
  /** Present if the token has the same symbol as one of the chain's own tokens, but a different contract. */
  warning?: string;
}

/** The transfers into and out of one account during a period. */
export interface Ledger {
  account: string;
  /** The kind of history API that was searched. */
  source: 'hyperion' | 'trace';
  /** The start of the period that was really covered. Null if the history API has nothing from the requested period. */
  since: string | null;
  /** The end of the period that was really covered. Null if the history API does not say. */
  until: string | null;
  /** Sentences that say what may be missing from the ledger. */
  notes: string[];
  /** The chain's own tokens come first. */
  totals: LedgerTotal[];
  /** Oldest first. */
  transfers: LedgerEntry[];
}
