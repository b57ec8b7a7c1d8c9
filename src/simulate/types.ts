// The result of a simulation, as plain data. It leaves out the setup and the probe that ran around the real actions.
import type { TracedAction } from '../chain/trace.js';
import type { TableGroup, Rows, TableId } from './probe.js';

export type { TableGroup, Rows, TableId };

/** Whether the actions would succeed now. */
export interface DryRun {
  /** `unknown` means that the review cannot tell. */
  outcome: 'succeeds' | 'fails' | 'unknown';
  /** Why the actions would fail, or why the review cannot tell. It may contain text from a node or a contract. */
  reason?: string;
}

export interface Measurement {
  /** The tables that had rows before the actions or after them. */
  tables: (TableId & { before: Rows; after: Rows })[];
  /** Every table that was read. */
  areas: TableGroup[];
  /** The tables that were not read, because that would take too many lookups. */
  skipped: TableGroup[];
  /** False if a limit left a table unread. A table that is too large by itself does not count. */
  isComplete: boolean;
}

export interface Simulation {
  dryRun: DryRun;
  /** What would block execution, even with enough approvals. */
  obstacles: string[];
  /** What may block execution, going by a limit that is assumed or that applies only to this node. */
  doubts: string[];
  /** The actions that ran. Absent if they failed, or passed only because a dry run skips authority checks. */
  trace?: TracedAction[];
  measurement?: Measurement;
  /** Why there is no measurement, as words that can follow "because". Absent if none was asked for. */
  unmeasured?: string;
  /** True if the actions pass without the probe and fail with it, although the probe passes by itself. */
  evadesProbe?: boolean;
  /** The contracts that ran, have an `eosio.code` permission of the declared accounts, and can defer a transaction. */
  mayDefer: string[];
  /** The trusted contracts whose `exec` only schedules a transaction. That transaction is missing from the trace. */
  deferring: string[];
  /** The chain would never run what those contracts schedule. */
  dropsDeferred: boolean;
}
