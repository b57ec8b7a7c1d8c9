// Applies every change of a permission, a link or a privilege to a copy of the chain's.
import { declaredLevels } from '../../antelope/authority/check.js';
import { applyChange, changeOf } from '../../antelope/authority/ledger.js';
import { findPermission } from '../../antelope/authority/permissions.js';
import { loadLedger } from '../../chain/ledger.js';
import type { ChainView } from '../../chain/view.js';
import type { Step } from '../walk.js';
import { compareAccess, leastFor } from './access.js';
import type { Effects } from './types.js';

type PermissionEffects = Pick<Effects, 'permissions' | 'links' | 'privileges' | 'access'>;

/** Also gives each `updateauth` and `deleteauth` among the steps its `permission`. */
export async function permissionEffects(view: ChainView, steps: readonly Step[]): Promise<PermissionEffects> {
  const changing = steps.flatMap((step) => {
    const change = changeOf(step.action);
    return change ? { ...step, change } : [];
  });
  const effects: PermissionEffects = { permissions: [], links: [], privileges: [], access: [] };
  const changes = changing.map(({ change }) => change).filter(({ kind }) => kind !== 'privilege');
  // A change also reaches the accounts that ask for it, if they list what it changes.
  const declared = changes.length > 0 ? declaredLevels(steps.map(({ action }) => action)) : [];
  const { ledger: before, isWhole } = await loadLedger(view, changes, declared);
  const ledger = new Map(before);

  for (const { change, origin, reviewed } of changing) {
    const earlier = new Map(ledger);
    applyChange(ledger, change);
    const { account } = change;
    if (change.kind === 'permission') {
      const { level, authority: after } = change;
      reviewed.permission = { level, before: findPermission(earlier, level)?.authority ?? null, after };
      effects.permissions.push({ ...origin, ...reviewed.permission });
    } else if (change.kind === 'link') {
      const [was, is] = [earlier, ledger].map((each) => leastFor(each, account, change.link)) as [
        string,
        string,
      ];
      effects.links.push({ ...origin, account, link: change.link, before: was, after: is });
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
  return { ...effects, access: isWhole ? compareAccess(before, ledger, effects) : null };
}
