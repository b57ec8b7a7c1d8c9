import type { Action } from '@wharfkit/antelope';
import type { Simulation } from '../../simulate/types.js';
import type { Holding, Payment } from '../effects/balances.js';
import type { Effects } from '../effects/types.js';
import type { Evidence, TokenEvidence } from '../evidence/types.js';
import type { Origin } from '../steps/origin.js';
import type { ReviewedAction } from '../types.js';

/** Everything that a rule can use to make its findings. */
export interface Facts
  extends Pick<Simulation, 'evadesProbe' | 'mayDefer'>, Pick<Evidence, 'multisig' | 'codeHashes'> {
  /** In execution order. `unshown` says why a step, or something in its data, cannot be shown. */
  steps: readonly { origin: Origin; action: Action; reviewed: ReviewedAction; unshown?: string }[];
  effects: Effects;
  payments: readonly Payment[];
  holdings: readonly Holding[];
  tokens: TokenEvidence;
  /** The accounts that authorize the actions, and their signers at any depth. */
  members: readonly string[];
  /** The contracts that are called or replaced, and that are privileged now. */
  privileged: ReadonlySet<string>;
  /** False if a limit left a table unread. A table that is too large by itself does not count. */
  isMeasuredWhole: boolean;
  /** The review reached its limit on requests. */
  isCutShort: boolean;
}
