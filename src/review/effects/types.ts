// What a proposal would do, as plain JSON.
import type { Authority, Level } from '../../antelope/authority/permissions.js';
import type { Json } from '../../antelope/codec/json.js';
import type { Origin } from '../steps/origin.js';

export interface Transfer {
  contract: string;
  from: string;
  to: string;
  quantity: string;
}

/** One account's balance of one token: as measured, or else as its transfers add up. */
export interface BalanceChange {
  account: string;
  contract: string;
  change: string;
  /** If it was not measured, it is given only for an account that pays. */
  before: string | null;
  /** Null unless it was measured. */
  after: string | null;
}

export interface RowChange {
  contract: string;
  table: string;
  scope: string;
  /** The primary key: a name or a symbol where the row shows it to be one, and otherwise a number. */
  key: string;
  /** Null where the row does not exist. Hex if the ABI does not decode it. */
  before: Json;
  after: Json;
}

export interface PermissionChange extends Origin {
  level: Level;
  /** Null where the permission does not exist. */
  before: Authority | null;
  after: Authority | null;
}

export interface LinkChange extends Origin {
  account: string;
  /** `contract::action`, or `contract::` for all of its actions that have no link of their own. */
  link: string;
  /** The least permission that may sign it. */
  before: string;
  after: string;
}

/** Someone who needs nobody else. */
export interface Holder {
  kind: 'account' | 'contract' | 'key' | 'anyone';
  /** Empty for anyone. */
  name: string;
  /** In seconds. */
  wait: number;
  /** For a key: the other accounts for which it signs on the way. */
  through: string[];
}

/** How it changes who can meet a permission, or sign a linked action. */
export interface AccessChange {
  action: number;
  /** For a link: the level that it needs afterwards. */
  level: Level;
  link?: string;
  /** It belongs to an account that the proposal creates. */
  is_new: boolean;
  /** The levels and keys, at any depth, that get or lose a part in it. */
  gains: string[];
  loses: string[];
  /** Present if these new members can together meet it without any present member. */
  new_majority?: string[];
  /** Those who can then do it alone, or sooner, and those who no longer can. */
  gains_alone: Holder[];
  loses_alone: Holder[];
  /** Present if nobody can meet it any more. It names a permission above that someone can, if there is one. */
  locked?: { repair: Level | null };
}

/** An action that was not followed into what it sends. */
export interface Unseen extends Origin {
  call: string;
  /** What the called code could do unseen: act for any account, for one that this proposal declares, or neither. */
  power: 'privilege' | 'grant' | 'none';
  /** A transfer, or an action of eosio or of a multisig, whose effect is known without a trace. */
  is_known: boolean;
}

export interface Effects {
  /** Whether they come from a dry run. If not, they are those of the listed actions alone. */
  traced: boolean;
  /** Whether the balances and rows were read before and after the actions, inside the dry run. */
  measured: boolean;
  /** If not, the reason, as words that can follow "because". */
  why_unmeasured?: string;
  unseen: Unseen[];
  transfers: Transfer[];
  balances: BalanceChange[];
  /** Empty unless measured. It includes the rows that hold the balances. */
  rows: RowChange[];
  /** The tables that were too large to compare. `scope` is null if that holds for every scope. */
  not_compared: { contract: string; table: string; scope: string | null }[];
  /** In bytes. Empty without a trace. */
  ram: { account: string; change: number }[];
  permissions: PermissionChange[];
  links: LinkChange[];
  privileges: (Origin & { account: string; privileged: boolean })[];
  /** Null if the permissions have too many members to compare. */
  access: AccessChange[] | null;
}
