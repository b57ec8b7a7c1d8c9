import type { AuthorityLimits } from './authority/weigh.js';

/** The chain's parameters that decide whether a proposal can run. Sizes are in bytes. */
export interface ChainLimits extends AuthorityLimits {
  maxTransactionSize: number;
  maxInlineSize: number;
  maxInlineDepth: number;
  /** The node does not tell, so these are a new chain's. They are no ground for saying that anything fails. */
  assumed?: boolean;
  /** All of the chain's parameters, as the node names them. */
  parameters?: Record<string, string>;
}

/** What a new chain starts with. */
export const DEFAULT_LIMITS: ChainLimits = {
  maxAuthorityDepth: 6,
  maxTransactionDelay: 45 * 24 * 3600,
  maxTransactionSize: 512 * 1024,
  maxInlineSize: 512 * 1024,
  maxInlineDepth: 4,
};

/** Leap 4 and older hold the data of an unprivileged contract's inline action below this. */
export const UNPRIVILEGED_INLINE_SIZE = 4096;

export const BLOCK_INTERVAL_MS = 500;
