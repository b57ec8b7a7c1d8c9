// The interface that both kinds of history API implement.
import type { Bytes } from '@wharfkit/antelope';
import type { Level } from '../../../antelope/authority/permissions.js';

export interface PastAction {
  /** The action's global sequence number, which orders all of the chain's actions. */
  sequence: bigint;
  block: number;
  /** In milliseconds. */
  time: number;
  transactionId: string;
  contract: string;
  name: string;
  /** The contract itself, or an account that it notified. */
  receiver: string;
  authorization?: Level[];
  /** The action's bytes, or the JSON that the history API decoded from them. */
  data: Bytes | Record<string, unknown>;
  /** The action's number within its transaction, if the history API gives it. */
  ordinal?: number;
  /** The ordinal of the action that sent this action inline, or 0 for a top-level action. */
  creator?: number;
}

/** The period that a search has covered so far. Times are in milliseconds. */
export interface Coverage {
  since?: number;
  until?: number;
  /** The history API has nothing from before this block, whatever `since` says. */
  firstBlock?: number;
  notes: string[];
}

export interface HistoryApi {
  kind: 'hyperion' | 'trace';
  /** How far back to search by default, in seconds. */
  defaultSpan: number;
  /** Yields the multisig contract's actions page by page, newest first, and updates `coverage` as it goes. */
  multisigActions(since: number, coverage: Coverage): AsyncGenerator<PastAction[]>;
  /**
   * Yields the `transfer` actions that may involve the account, in the same way. The trace API also yields the other
   * actions of their transactions.
   */
  transfers(account: string, since: number, coverage: Coverage): AsyncGenerator<PastAction[]>;
}
