// What a proposal would do, as plain JSON.
import type { Authority, Level } from '../../antelope/authority/permissions.js';
import type { Origin } from '../origin.js';

export interface Transfer {
  contract: string;
  from: string;
  to: string;
  quantity: string;
}

/** The sum of one account's transfers of one token. */
export interface BalanceChange {
  account: string;
  contract: string;
  change: string;
  /** Given for an account that pays. Null where it cannot be told. */
  before: string | null;
  after: string | null;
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
  unseen: Unseen[];
  transfers: Transfer[];
  balances: BalanceChange[];
  /** In bytes. Empty without a trace. */
  ram: { account: string; change: number }[];
  permissions: PermissionChange[];
  links: LinkChange[];
  privileges: (Origin & { account: string; privileged: boolean })[];
  /** Null if the permissions have too many members to compare. */
  access: AccessChange[] | null;
}
