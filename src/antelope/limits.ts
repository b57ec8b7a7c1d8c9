import type { AuthorityLimits } from './authority/tally.js';

/** The chain's parameters that decide whether a proposal can run. Sizes are in bytes. */
export interface ChainLimits extends AuthorityLimits {
  maxTransactionSize: number;
  maxInlineSize: number;
  maxInlineDepth: number;
  /** True if the node does not report its limits, so these are the defaults. Never predict a failure from them. */
  assumed?: boolean;
  /** All of the chain's parameters, as the node names them. */
  parameters?: Record<string, string>;
}

/** The limits of a new chain. */
export const DEFAULT_LIMITS: ChainLimits = {
  maxAuthorityDepth: 6,
  maxTransactionDelay: 45 * 24 * 3600,
  maxTransactionSize: 512 * 1024,
  maxInlineSize: 512 * 1024,
  maxInlineDepth: 4,
};

/** In Leap 4 and older, the data of an unprivileged contract's inline action must be smaller than this. */
export const UNPRIVILEGED_INLINE_SIZE = 4096;

export const BLOCK_INTERVAL_MS = 500;
