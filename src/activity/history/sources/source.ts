// Where a contract's past actions come from.
import type { Bytes } from '@wharfkit/antelope';

export interface PastAction {
  /** Its place among all of the chain's actions. */
  sequence: bigint;
  block: number;
  /** In milliseconds. */
  time: number;
  transactionId: string;
  name: string;
  /** The bytes, or the JSON that the source made of them. */
  data: Bytes | Record<string, unknown>;
}

/** What a search has covered so far, in milliseconds. */
export interface Coverage {
  since?: number;
  until?: number;
  notes: string[];
}

export interface HistorySource {
  kind: 'hyperion' | 'trace';
  /** In seconds. */
  defaultSpan: number;
  /** Newest first, page by page. It keeps the coverage current. */
  pages(since: number, coverage: Coverage): AsyncGenerator<PastAction[]>;
}
