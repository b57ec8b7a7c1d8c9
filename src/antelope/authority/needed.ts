import type { Action } from '@wharfkit/antelope';
import { systemData } from '../abi/system.js';
import { actorsOf } from '../action.js';
import { transferIn } from '../tokens.js';
import { changeOf } from './ledger.js';

/** The account that the action changes or debits, and whose authority it therefore needs. */
function accountNeededBy(action: Action): string | undefined {
  const change = changeOf(action);
  if (change) return change.kind === 'permission' || change.kind === 'link' ? change.account : undefined;
  const deployment = systemData('setcode', action) ?? systemData('setabi', action);
  return deployment ? String(deployment.account) : transferIn(action)?.from;
}

/** Anyone can propose such an action and approve it alone, but it cannot do what it says. */
export function lacksAuthority(action: Action): boolean {
  const account = accountNeededBy(action);
  return account !== undefined && !actorsOf(action).includes(account);
}
