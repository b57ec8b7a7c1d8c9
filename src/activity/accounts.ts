// Reads who controls an account, and which other accounts list it as a signer.
import { splitLevel } from '../antelope/authority/permissions.js';
import type { AccountPermissions, Directory, Level } from '../antelope/authority/permissions.js';
import { ANY_PERMISSION } from '../antelope/authority/declared-permissions.js';
import { tallyPermission } from '../antelope/authority/tally.js';
import type { Tally } from '../antelope/authority/tally.js';
import { requireAccount, loadSigners } from '../chain/directory.js';
import { permissionsListing } from '../chain/related-accounts.js';
import type { ChainView } from '../chain/view.js';

/** An account's permissions, with their signers and links. */
export interface AccountControl {
  account: string;
  /** True if the account's code can act for any account on the chain. */
  privileged: boolean;
  /**
   * Parents come before their children. `links` are the actions that the permission is linked to, each written
   * `contract::action`, or `contract::` for a whole contract. `tally` is the permission's tree of signers, with no
   * approvals.
   */
  permissions: { parent: string; links: string[]; tally: Tally }[];
  /** The actions that are linked to `eosio.any`, which every permission of the account can sign. */
  open_links: string[];
  /** False if the account has too many signers to show them all. */
  is_whole: boolean;
}

export const MAX_ACCOUNTS = 500;
const MAX_MEMBERSHIPS = 50;

/** Reads all of an account's permissions, and the accounts that they list at any depth. */
export async function loadPermissions(
  view: ChainView,
  name: string,
): Promise<{ levels: Level[]; directory: Directory; isComplete: boolean }> {
  const [account, limits] = await Promise.all([requireAccount(view, name), view.limits(), view.info()]);
  const directory = new Map<string, AccountPermissions>([[name, account]]);
  const levels = [...account.permissions.keys()].map((permission) => `${name}@${permission}`);
  const extent = await loadSigners(view, directory, levels, {
    maxDepth: limits.maxAuthorityDepth,
    budget: MAX_ACCOUNTS,
  });
  return { levels, directory, isComplete: extent !== 'too wide' };
}

export async function controlOf(view: ChainView, name: string): Promise<AccountControl> {
  const [{ directory, isComplete }, account, limits] = await Promise.all([
    loadPermissions(view, name),
    requireAccount(view, name),
    view.limits(),
  ]);
  const linksOf = (permission: string) =>
    [...account.links].filter(([, least]) => least === permission).map(([link]) => link);
  const below = (parent: string): AccountControl['permissions'] =>
    [...account.permissions]
      .filter(([, each]) => each.parent === parent)
      .flatMap(([permission]) => [
        {
          parent,
          links: linksOf(permission),
          tally: tallyPermission(`${name}@${permission}`, { levels: new Set(), delay: 0 }, directory, limits),
        },
        ...below(permission),
      ]);
  return {
    account: name,
    privileged: account.privileged,
    permissions: below(''),
    open_links: linksOf(ANY_PERMISSION),
    is_whole: isComplete,
  };
}

/**
 * Finds other accounts' permissions that list this account, which needs no consent. Null if the node cannot search
 * for them.
 */
export async function permissionsThatList(view: ChainView, name: string): Promise<Level[] | null> {
  const levels = await permissionsListing(view, name);
  return levels?.filter((level) => splitLevel(level).actor !== name).slice(0, MAX_MEMBERSHIPS) ?? null;
}
