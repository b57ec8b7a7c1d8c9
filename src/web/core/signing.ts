// The types that a view uses to get a transaction signed.
import type { Action } from '@wharfkit/antelope';
import type { Wallet } from '../../index.js';

/** Who signs. Without a wallet, the page only shows what to sign elsewhere. */
export interface Identity {
  level: string;
  title: string;
  wallet?: Wallet;
  /** The id of the wallet's WharfKit plugin, such as `anchor` or `cloudwallet`. */
  kind?: string;
  leave?(): Promise<void>;
}

/** Actions that do something different from what the button said, with notes that explain the difference. */
export interface Prepared {
  actions: Action[];
  /** Shown from before the wallet opens until the dialog is closed. */
  notes: string[];
  /** Replaces the plan's `done` text. */
  done?: string;
}

/** A transaction that a button offers: how to build it, and how to describe it in the signing dialog. */
export interface TransactionPlan {
  title: string;
  /** The text to show once the transaction is in a block. */
  done: string;
  prepare(): Promise<Action[] | Prepared> | Action[];
  /** The arguments with which `cyber-msig` sends the same transaction. */
  command: string[];
  /** The name of the file that `command` reads, if it reads one. */
  file?: string;
  /** The contents of that file. By default it contains the actions. */
  contents?: unknown;
}

/**
 * - `done`: the page sent the transaction, and it ran in a block.
 * - `landed`: the user chose to sign elsewhere, and the chain now shows a change. A different transaction may have
 *   made it.
 * - `unsure`: a wallet may send the transaction itself, or the transaction is unconfirmed or only scheduled.
 * - `failed`: nothing has run.
 */
export type Outcome = 'done' | 'landed' | 'unsure' | 'failed';
