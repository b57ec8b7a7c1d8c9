// What a view needs to know in order to have something signed.
import type { Action } from '@wharfkit/antelope';
import type { Wallet } from '../../index.js';

/** Who signs. Without a wallet, the page only shows what to sign elsewhere. */
export interface Identity {
  level: string;
  title: string;
  wallet?: Wallet;
  /** The id of its plugin, such as `anchor` or `cloudwallet`. */
  kind?: string;
  leave?(): Promise<void>;
}

/** Actions that do something other than the button said. */
export interface Prepared {
  actions: Action[];
  /** Shown from before the wallet opens until the dialog is closed. */
  notes: string[];
  done?: string;
}

export interface Write {
  title: string;
  /** What to say once it is in a block. */
  done: string;
  prepare(): Promise<Action[] | Prepared> | Action[];
  /** The same as words for the command. */
  command: string[];
  /** The name of the file that those mention, and its contents if they are not simply the actions. */
  file?: string;
  contents?: unknown;
}

/**
 * - `done`: it was sent from here, is in a block, and has run.
 * - `landed`: it was to be signed elsewhere, and the chain now shows a change. Another transaction may have made that change.
 * - `unsure`: it was handed to a wallet that may send it, or is not confirmed, or was only scheduled.
 * - `failed`: nothing has run.
 */
export type Outcome = 'done' | 'landed' | 'unsure' | 'failed';
