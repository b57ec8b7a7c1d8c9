import type { Action } from '@wharfkit/antelope';
import { systemData } from '../abi/system.js';
import { actorsOf } from '../action.js';
import { transferIn } from '../tokens.js';
import { changeOf } from './changes.js';

/** The account that the action changes or pays from. The action needs this account's authority. */
function accountNeededBy(action: Action): string | undefined {
  const change = changeOf(action);
  if (change) return change.kind === 'permission' || change.kind === 'link' ? change.account : undefined;
  const deployment = systemData('setcode', action) ?? systemData('setabi', action);
  return deployment ? String(deployment.account) : transferIn(action)?.from;
}

/** True if the action does not declare the account that it needs. Anyone can propose it, but it cannot work. */
export function lacksAuthority(action: Action): boolean {
  const account = accountNeededBy(action);
  return account !== undefined && !actorsOf(action).includes(account);
}
