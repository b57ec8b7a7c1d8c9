// What a proposal would do, as plain JSON.
import type { Authority, Level } from '../../antelope/authority/permissions.js';
import type { Json } from '../../antelope/codec/json.js';
import type { Origin } from '../steps/origin.js';

export interface Transfer {
  /** The token's contract. */
  contract: string;
  from: string;
  to: string;
  quantity: string;
}

/** How one account's balance of one token changes. It is measured if possible, and otherwise added up from transfers. */
export interface BalanceChange {
  account: string;
  /** The token's contract. */
  contract: string;
  /** A quantity such as `-1.0000 SYS`. It is negative if the balance falls. */
  change: string;
  /** If the balances were not measured, this is null except for an account that pays. */
  before: string | null;
  /** Null unless it was measured. */
  after: string | null;
}

export interface RowChange {
  contract: string;
  table: string;
  scope: string;
  /** The primary key. It is a name or a symbol if the row shows it to be one, and otherwise a number. */
  key: string;
  /** The row before and after. A side is null if the row does not exist, and hex if the ABI cannot decode it. */
  before: Json;
  after: Json;
}

export interface PermissionChange extends Origin {
  level: Level;
  /** A side is null if the permission does not exist then. */
  before: Authority | null;
  after: Authority | null;
}

export interface LinkChange extends Origin {
  account: string;
  /** `contract::action`, or `contract::` for all of its actions that have no link of their own. */
  link: string;
  /** The name of the minimum permission for the action, before and after. */
  before: string;
  after: string;
}

/** Someone who can meet a permission's threshold without any other signer. */
export interface Holder {
  kind: 'account' | 'contract' | 'key' | 'anyone';
  /** The account, contract or key. Empty if `kind` is `anyone`. */
  name: string;
  /** How long they must wait first, in seconds. */
  wait: number;
  /** For a key: the other accounts that it signs for in order to meet the threshold. */
  through: string[];
}

/** A change in who can meet a permission's threshold, or sign a linked action. */
export interface AccessChange {
  /** The number of the top-level action that causes the change, counted from 1. */
  action: number;
  /** The permission. For a permission link, this is the permission that the action needs afterwards. */
  level: Level;
  /** For a permission link: `contract::action`, or `contract::` for the whole contract. */
  link?: string;
  /** True if the permission belongs to an account that the proposal creates. */
  is_new: boolean;
  /** The permissions and keys that become signers, at any depth. */
  gains: string[];
  /** The permissions and keys that stop being signers, at any depth. */
  loses: string[];
  /** Present if these new signers can together meet the threshold without any current signer. */
  new_majority?: string[];
  /** Who can act alone afterwards and could not before, or can do so after a shorter wait. */
  gains_alone: Holder[];
  /** Who can no longer act alone, or must wait longer. */
  loses_alone: Holder[];
  /** Present if nobody can meet the threshold any more. `repair` is a permission above that can still be met, if any. */
  locked?: { repair: Level | null };
}

/** A call whose inline actions the review could not see. */
export interface UnseenCall extends Origin {
  /** Written `contract::action`. */
  call: string;
  /** `privilege`: the called code is privileged. `grant`: it has an `eosio.code` permission on an account involved. */
  power: 'privilege' | 'grant' | 'none';
  /** True for a transfer, or an action of eosio or of a multisig, whose effect is known without a trace. */
  is_known: boolean;
}

export interface Effects {
  /** Whether the effects come from a dry run. If not, they cover only the actions that the proposal lists. */
  traced: boolean;
  /** Whether the balances and rows were read before and after the actions, inside the dry run. */
  measured: boolean;
  /** Why the balances were not measured, as words that can follow "because". */
  why_unmeasured?: string;
  /** The calls whose inline actions are missing from these effects. */
  unseen: UnseenCall[];
  /** Each standard token transfer that runs, as the action states it. `balances` shows what really moves, if measured. */
  transfers: Transfer[];
  balances: BalanceChange[];
  /** The table rows that change, including the rows of balances. Empty unless `measured` is true. */
  rows: RowChange[];
  /** The tables that were too large to compare. `scope` is null if no scope of the table was compared. */
  not_compared: { contract: string; table: string; scope: string | null }[];
  /** The change in each account's RAM use, in bytes. Empty unless `traced` is true. */
  ram: { account: string; change: number }[];
  permissions: PermissionChange[];
  links: LinkChange[];
  privileges: (Origin & { account: string; privileged: boolean })[];
  /** Who gains or loses control. Null if the permissions have too many signers to compare. */
  access: AccessChange[] | null;
}
