import type { Action } from '@wharfkit/antelope';
import type { Simulation } from '../../simulate/types.js';
import type { Holding, Payment } from '../effects/balances.js';
import type { Effects } from '../effects/types.js';
import type { Evidence, TokenEvidence } from '../evidence/types.js';
import type { Origin } from '../steps/origin.js';
import type { ReviewedAction } from '../types.js';

/** All that a rule may know. */
export interface Facts
  extends Pick<Simulation, 'evadesProbe' | 'mayDefer'>, Pick<Evidence, 'multisig' | 'codeHashes'> {
  /** In the order of running. `unshown` says why a step, or something in it, cannot be shown. */
  steps: readonly { origin: Origin; action: Action; reviewed: ReviewedAction; unshown?: string }[];
  effects: Effects;
  payments: readonly Payment[];
  holdings: readonly Holding[];
  tokens: TokenEvidence;
  /** The accounts that the actions declare, and their members at any depth. */
  members: readonly string[];
  /** Those of the called and the replaced contracts that are privileged now. */
  privileged: ReadonlySet<string>;
  /** False if a limit left a table unread, for any reason but that table's own size. */
  isMeasuredWhole: boolean;
  /** The review reached its limit on requests. */
  isCutShort: boolean;
}
