// What a system action would do. It is read as the chain reads it, so neither an ABI nor stray bytes can hide it.
import { Checksum256 } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { systemData } from '../antelope/abi/system.js';
import type { SystemActions } from '../antelope/abi/system.js';
import { authorityOf, isCodeLevel, levelOf, splitLevel } from '../antelope/authority/permissions.js';
import type { Authority, Level } from '../antelope/authority/permissions.js';
import type { ChainView } from '../chain/view.js';
import type { ReviewedAction } from './types.js';

export interface Effects extends Pick<ReviewedAction, 'code' | 'permission'> {
  /** Each continues a sentence that begins with the action. */
  warnings: string[];
}

/** The permissions as the earlier actions of the same transaction leave them. */
export type PermissionChanges = Map<Level, Authority | null>;

function codeGrants(level: Level, authority: Authority | null): string[] {
  const grants = authority?.accounts.filter((member) => isCodeLevel(member.level)) ?? [];
  return grants.map(
    (grant) =>
      `grants ${grant.level} weight ${grant.weight} in ${level}: that contract's code can then use it.`,
  );
}

async function changePermission(
  level: Level,
  after: Authority | null,
  view: ChainView,
  changes: PermissionChanges,
): Promise<Effects> {
  const { actor, permission } = splitLevel(level);
  const onChain = (await view.account(actor))?.permissions.get(permission)?.authority ?? null;
  const before = changes.has(level) ? (changes.get(level) ?? null) : onChain;
  changes.set(level, after);
  const control =
    permission === 'owner' || permission === 'active'
      ? [`changes ${level}, and so who controls ${actor}.`]
      : [];
  return { permission: { level, before, after }, warnings: [...control, ...codeGrants(level, after)] };
}

export async function systemEffects(
  action: Action,
  view: ChainView,
  changes: PermissionChanges,
): Promise<Effects> {
  const as = <K extends keyof SystemActions>(name: K) => systemData(name, action);
  const setcode = as('setcode');
  if (setcode) {
    const code = { size: setcode.code.length, sha256: String(Checksum256.hash(setcode.code)) };
    return {
      code,
      warnings: [
        code.size > 0 ? `sets new code on ${setcode.account}.` : `removes the code of ${setcode.account}.`,
      ],
    };
  }
  const update = as('updateauth');
  const change = update ?? as('deleteauth');
  if (change) {
    const level = levelOf({ actor: change.account, permission: change.permission });
    return changePermission(level, update ? authorityOf(update.auth) : null, view, changes);
  }
  const [setpriv, setabi, created] = [as('setpriv'), as('setabi'), as('newaccount')];
  if (setpriv) {
    const grants = `makes ${setpriv.account} privileged (setpriv): its code can then act for any account.`;
    return {
      warnings: [Number(setpriv.is_priv) ? grants : `takes the privilege from ${setpriv.account} (setpriv).`],
    };
  }
  if (setabi) {
    return {
      warnings: [`sets a new ABI on ${setabi.account}, which decides how its actions read from here on.`],
    };
  }
  const permissions = ['owner', 'active'] as const;
  return {
    warnings: created
      ? permissions.flatMap((name) => codeGrants(`${created.name}@${name}`, authorityOf(created[name])))
      : [],
  };
}
