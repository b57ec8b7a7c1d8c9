// What a simulation gives, as plain data. It holds none of the actions that were simulated around the real ones.
import type { TracedAction } from '../chain/trace.js';
import type { Area, Rows, TableId } from './probe.js';

export type { Area, Rows, TableId };

/** Whether the actions would succeed now. `unknown` means that it cannot be told, for the given reason. */
export interface DryRun {
  outcome: 'succeeds' | 'fails' | 'unknown';
  reason?: string;
}

export interface Measurement {
  /** The tables that had rows before the actions or after them. */
  tables: (TableId & { before: Rows; after: Rows })[];
  /** All that was read. */
  areas: Area[];
  /** What was not read, because it would take too many lookups. */
  skipped: Area[];
  /** False if a limit left a table unread, for any reason but that table's own size. */
  isComplete: boolean;
}

export interface Simulation {
  dryRun: DryRun;
  obstacles: string[];
  /** What may be in the way, by a limit that is assumed or is one node's own. */
  doubts: string[];
  /** What ran. Absent if the actions failed, or passed only because a dry run forgives missing authority. */
  trace?: TracedAction[];
  measurement?: Measurement;
  /** Why there is no measurement, as words that can follow "because". Absent if none was asked for. */
  unmeasured?: string;
  /** The actions pass without the probe and fail with it, although the node runs the probe alone. */
  evadesProbe?: boolean;
  /** The contracts that ran, have an `eosio.code` permission of the declared accounts, and can defer a transaction. */
  mayDefer: string[];
  /** The trusted contracts whose `exec` only schedules a transaction, which the trace then lacks. */
  deferring: string[];
  /** The chain would never run what those contracts schedule. */
  dropsDeferred: boolean;
}
