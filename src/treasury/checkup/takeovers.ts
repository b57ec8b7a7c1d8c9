// Whoever can replace a permission or a contract's code controls it, just as its signers do. Nothing here calls a node.
import { SYSTEM } from '../../antelope/abi/system.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { AccountPermissions, Directory, Permission } from '../../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../../antelope/authority/graph.js';
import { ANY_PERMISSION, linkedPermission } from '../../antelope/authority/declared-permissions.js';
import { FORWARDER } from '../../antelope/wrappers.js';

const NOBODY: Permission = { parent: '', authority: { threshold: 1, keys: [], accounts: [], waits: [] } };

/** Names the actor's permissions that can replace the permission `name`, or create it if it does not exist. */
function replacersOf(directory: Directory, actor: string, name: string): string[] {
  const { permissions } = directory.get(actor) as AccountPermissions;
  const linkedTo = (contract: string, action: string) => {
    const least = linkedPermission(directory, actor, contract, action);
    return least === ANY_PERMISSION ? [...permissions.keys()] : least === undefined ? undefined : [least];
  };
  if (name === 'eosio.code') {
    return [...(linkedTo(SYSTEM, 'setcode') ?? ['active']), ...(linkedTo(FORWARDER, 'setcode') ?? [])];
  }
  const { parent } = permissions.get(name) ?? {};
  // Any permission can create a child, but not one with a reserved name.
  if (parent === undefined) return name.startsWith('eosio.') ? [] : [...permissions.keys()];
  // core.vaulta forwards `updateauth` and `linkauth` as `active`, whichever permission is linked to them.
  // A permission that is linked only to `linkauth` can link itself to `updateauth`.
  const forwarded =
    name === 'active'
      ? ['updateauth', 'linkauth'].flatMap((action) => linkedTo(FORWARDER, action) ?? [])
      : [];
  return [parent, ...forwarded].filter((each) => each !== '' && each !== name);
}

/** Copies the directory, and adds to each permission's signers the permissions that can replace it. */
export function withTakeovers(directory: Directory, account: string): Directory {
  const listed = new AuthorityGraph(directory).members.filter(isLevel).map(splitLevel);
  // The account's own `owner`, `active`, links and code are checked separately.
  const isSeparate = (name: string) => ['owner', 'active', 'eosio.code'].includes(name);
  return new Map(
    [...directory].map(([actor, { permissions, links }]) => {
      const all = new Map(permissions);
      const names = listed.filter((each) => each.actor === actor).map(({ permission }) => permission);
      for (const name of new Set([...permissions.keys(), ...names])) {
        if (actor === account && isSeparate(name)) continue;
        const { parent, authority } = permissions.get(name) ?? NOBODY;
        const added = [...new Set(replacersOf(directory, actor, name))]
          .filter((each) => actor !== account || !isSeparate(each))
          .map((each) => ({ level: `${actor}@${each}`, weight: authority.threshold }));
        const others = authority.accounts.filter(({ level }) => !added.some((each) => each.level === level));
        all.set(name, { parent, authority: { ...authority, accounts: [...others, ...added] } });
      }
      return [actor, { links, permissions: all }];
    }),
  );
}
