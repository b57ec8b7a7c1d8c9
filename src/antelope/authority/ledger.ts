// A copy of the chain's permissions, to which a transaction's system actions are applied one by one.
import type { Action } from '@wharfkit/antelope';
import { systemData } from '../abi/system.js';
import { authorityOf, isCodeLevel, levelOf, linkKey, splitLevel } from './permissions.js';
import type { AccountPermissions, Authority, Directory, Level } from './permissions.js';
import { AuthorityGraph } from './reach.js';

export interface LedgerAccount extends AccountPermissions {
  privileged: boolean;
}

/** What a system action sets. Null deletes. */
export type Change =
  | { kind: 'permission'; account: string; level: Level; parent: string; authority: Authority | null }
  | { kind: 'link'; account: string; link: string; permission: string | null }
  | { kind: 'account'; account: string; owner: Authority; active: Authority }
  | { kind: 'privilege'; account: string; privileged: boolean };

export function changeOf(action: Action): Change | undefined {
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
  const grant = systemData('setpriv', action);
  return (
    grant && { kind: 'privilege', account: String(grant.account), privileged: Number(grant.is_priv) !== 0 }
  );
}

/** The levels that the change makes members. */
export function membersIn(change: Change): Level[] {
  const authorities =
    change.kind === 'account'
      ? [change.owner, change.active]
      : change.kind === 'permission'
        ? [change.authority]
        : [];
  return authorities.flatMap((authority) => authority?.accounts.map(({ level }) => level) ?? []);
}

/** The contracts whose `eosio.code` is a member in the directory, or becomes one through these actions. */
export function codeHolders(directory: Directory, actions: readonly Action[]): Set<string> {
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

function changed(account: LedgerAccount, change: Change): LedgerAccount {
  if (change.kind === 'privilege') return { ...account, privileged: change.privileged };
  if (change.kind === 'link') {
    return { ...account, links: replaced(account.links, change.link, change.permission) };
  }
  // The chain refuses a name that is taken.
  if (change.kind === 'account') return account;
  const { permission: name } = splitLevel(change.level);
  // The chain never moves a permission, and takes only a parent that exists. So no circle can form here either.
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

/** Replaces entries and never edits one, so a shallow copy of the map keeps the earlier state. */
export function applyChange(ledger: Map<string, LedgerAccount>, change: Change): void {
  const account = ledger.get(change.account);
  if (account) ledger.set(change.account, changed(account, change));
  else if (change.kind === 'account') {
    const permissions = new Map([
      ['owner', { parent: '', authority: change.owner }],
      ['active', { parent: 'owner', authority: change.active }],
    ]);
    ledger.set(change.account, { permissions, links: new Map(), privileged: false });
  }
}
