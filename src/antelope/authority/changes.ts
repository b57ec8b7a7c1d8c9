// Applies a transaction's system actions, one by one, to a copy of the chain's permissions.
import type { Action } from '@wharfkit/antelope';
import { systemData } from '../abi/system.js';
import { authorityOf, isCodeLevel, levelOf, linkKey, splitLevel } from './permissions.js';
import type { AccountPermissions, Authority, Directory, Level } from './permissions.js';
import { AuthorityGraph } from './graph.js';

export interface AccountState extends AccountPermissions {
  privileged: boolean;
}

/** What a system action sets. A null `authority` or `permission` means that the action deletes it. */
export type AuthorityChange =
  | { kind: 'permission'; account: string; level: Level; parent: string; authority: Authority | null }
  | { kind: 'link'; account: string; link: string; permission: string | null }
  | { kind: 'account'; account: string; owner: Authority; active: Authority }
  | { kind: 'privilege'; account: string; privileged: boolean };

export function changeOf(action: Action): AuthorityChange | undefined {
  const update = systemData('updateauth', action);
  const permission = update ?? systemData('deleteauth', action);
  if (permission) {
    return {
      kind: 'permission',
      account: String(permission.account),
      level: levelOf({ actor: permission.account, permission: permission.permission }),
      parent: String(update?.parent ?? ''),
      authority: update ? authorityOf(update.auth) : null,
    };
  }
  const added = systemData('linkauth', action);
  const link = added ?? systemData('unlinkauth', action);
  if (link) {
    const permission = added ? String(added.requirement) : null;
    return { kind: 'link', account: String(link.account), link: linkKey(link.code, link.type), permission };
  }
  const created = systemData('newaccount', action);
  if (created) {
    const [owner, active] = [authorityOf(created.owner), authorityOf(created.active)];
    return { kind: 'account', account: String(created.name), owner, active };
  }
  const setPriv = systemData('setpriv', action);
  return (
    setPriv && {
      kind: 'privilege',
      account: String(setPriv.account),
      privileged: Number(setPriv.is_priv) !== 0,
    }
  );
}

/** The permissions that the new authorities list as signers. */
export function membersIn(change: AuthorityChange): Level[] {
  const authorities =
    change.kind === 'account'
      ? [change.owner, change.active]
      : change.kind === 'permission'
        ? [change.authority]
        : [];
  return authorities.flatMap((authority) => authority?.accounts.map(({ level }) => level) ?? []);
}

/** The contracts whose `eosio.code` permission is a signer in the directory, or becomes one through these actions. */
export function codeSigners(directory: Directory, actions: readonly Action[]): Set<string> {
  const added = actions.flatMap((action) => changeOf(action) ?? []).flatMap(membersIn);
  const members = [...new AuthorityGraph(directory).members, ...added];
  return new Set(members.filter(isCodeLevel).map((level) => splitLevel(level).actor));
}

function replaced<V>(map: ReadonlyMap<string, V>, key: string, value: V | null): Map<string, V> {
  const copy = new Map(map);
  if (value === null) copy.delete(key);
  else copy.set(key, value);
  return copy;
}

function changed(account: AccountState, change: AuthorityChange): AccountState {
  if (change.kind === 'privilege') return { ...account, privileged: change.privileged };
  if (change.kind === 'link') {
    return { ...account, links: replaced(account.links, change.link, change.permission) };
  }
  // The chain refuses to create an account that already exists.
  if (change.kind === 'account') return account;
  const { permission: name } = splitLevel(change.level);
  // The chain never changes a permission's parent, and a new permission's parent must exist. Both rules prevent cycles.
  const parent =
    account.permissions.get(name)?.parent ??
    (account.permissions.has(change.parent) ? change.parent : undefined);
  const hasChildren = [...account.permissions.values()].some((each) => each.parent === name);
  if (parent === undefined || (hasChildren && !change.authority)) return account;
  return {
    ...account,
    permissions: replaced(
      account.permissions,
      name,
      change.authority && { parent, authority: change.authority },
    ),
  };
}

/** Replaces the account's entry and never edits it, so a shallow copy of the map keeps the earlier state. */
export function applyChange(accounts: Map<string, AccountState>, change: AuthorityChange): void {
  const account = accounts.get(change.account);
  if (account) accounts.set(change.account, changed(account, change));
  else if (change.kind === 'account') {
    const permissions = new Map([
      ['owner', { parent: '', authority: change.owner }],
      ['active', { parent: 'owner', authority: change.active }],
    ]);
    accounts.set(change.account, { permissions, links: new Map(), privileged: false });
  }
}
