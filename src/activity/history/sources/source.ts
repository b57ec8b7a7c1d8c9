// Where a chain's past actions come from.
import type { Bytes } from '@wharfkit/antelope';
import type { Level } from '../../../antelope/authority/permissions.js';

export interface PastAction {
  /** Its place among all of the chain's actions. */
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
  /** The bytes, or the JSON that the source made of them. */
  data: Bytes | Record<string, unknown>;
  /** Its number in its transaction, if the source tells. */
  ordinal?: number;
  /** The number of the action that sent it, or 0 for a top-level action. */
  creator?: number;
}

/** What a search has covered so far, in milliseconds. */
export interface Coverage {
  since?: number;
  until?: number;
  /** The source has nothing from before this block, whatever `since` says. */
  firstBlock?: number;
  notes: string[];
}

export interface HistorySource {
  kind: 'hyperion' | 'trace';
  /** In seconds. */
  defaultSpan: number;
  /** The multisig contract's actions, newest first, page by page. It keeps the coverage current. */
  pages(since: number, coverage: Coverage): AsyncGenerator<PastAction[]>;
  /** Likewise the `transfer` actions that may concern the account. The trace API adds the rest of their transactions. */
  transfers(account: string, since: number, coverage: Coverage): AsyncGenerator<PastAction[]>;
}
