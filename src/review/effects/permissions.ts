// Applies every change of a permission, a link or a privilege to a copy of the chain's permissions.
import { applyChange, changeOf } from '../../antelope/authority/changes.js';
import { findPermission } from '../../antelope/authority/permissions.js';
import type { Evidence } from '../evidence/types.js';
import type { Step } from '../steps/walk.js';
import { compareAccess, minimumPermissionFor } from './access.js';
import type { Effects, PermissionChange } from './types.js';

export interface PermissionEffects extends Pick<Effects, 'permissions' | 'links' | 'privileges' | 'access'> {
  /** What each `updateauth` and `deleteauth` does, by the index of its step. */
  ofSteps: Map<number, Pick<PermissionChange, 'level' | 'before' | 'after'>>;
}

export function permissionEffects(
  steps: readonly Step[],
  { accounts, isComplete }: Evidence['accountStates'],
): PermissionEffects {
  const effects: PermissionEffects = {
    permissions: [],
    links: [],
    privileges: [],
    access: [],
    ofSteps: new Map(),
  };
  const accountStates = new Map(accounts);
  for (const { action, origin, index } of steps) {
    const change = changeOf(action);
    if (!change) continue;
    const earlier = new Map(accountStates);
    applyChange(accountStates, change);
    const { account } = change;
    if (change.kind === 'permission') {
      const { level, authority: after } = change;
      const permission = { level, before: findPermission(earlier, level)?.authority ?? null, after };
      effects.ofSteps.set(index, permission);
      effects.permissions.push({ ...origin, ...permission });
    } else if (change.kind === 'link') {
      const [before, after] = [
        minimumPermissionFor(earlier, account, change.link),
        minimumPermissionFor(accountStates, account, change.link),
      ];
      effects.links.push({ ...origin, account, link: change.link, before, after });
    } else if (change.kind === 'account') {
      for (const name of ['owner', 'active'] as const) {
        effects.permissions.push({
          ...origin,
          level: `${account}@${name}`,
          before: null,
          after: change[name],
        });
      }
    } else effects.privileges.push({ ...origin, account, privileged: change.privileged });
  }
  return { ...effects, access: isComplete ? compareAccess(accounts, accountStates, effects) : null };
}
