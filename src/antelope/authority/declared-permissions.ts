// Checks whether the permissions that an action declares are allowed to sign it. Approvals make no difference here.
import type { Action } from '@wharfkit/antelope';
import { decodeSystem, SYSTEM } from '../abi/system.js';
import { findPermission, levelOf, linkKey, splitLevel } from './permissions.js';
import type { Directory, Level } from './permissions.js';

export const ANY_PERMISSION = 'eosio.any';
export const UNLINKABLE = ['updateauth', 'deleteauth', 'linkauth', 'unlinkauth', 'canceldelay'];

/** Why an action's authorization cannot be used. */
export interface AuthorizationProblem {
  /** The name of the exception that a node raises. */
  exception:
    | 'irrelevant_auth_exception'
    | 'permission_query_exception'
    | 'action_validate_exception'
    | 'transaction_exception'
    | 'unpack_exception'
    | 'tx_not_found';
  /** A clause that can follow "because". */
  message: string;
  /** The permission that does not exist, if that is the problem. */
  missing?: Level;
}

function missing(directory: Directory, level: Level): AuthorizationProblem {
  const { actor } = splitLevel(level);
  const what = directory.has(actor) ? `permission ${level}` : `account ${actor}`;
  return { exception: 'permission_query_exception', message: `the ${what} does not exist`, missing: level };
}

function irrelevant(message: string): AuthorizationProblem {
  return { exception: 'irrelevant_auth_exception', message };
}

export function linkedPermission(directory: Directory, actor: string, contract: string, action: string) {
  const links = directory.get(actor)?.links;
  return links?.get(linkKey(contract, action)) ?? links?.get(linkKey(contract, ''));
}

/** The declared permission must be the minimum permission or one of its ancestors. */
function checkMinimum(
  directory: Directory,
  declared: Level,
  minimum: string,
  what: string,
): AuthorizationProblem | undefined {
  if (minimum === ANY_PERMISSION) return undefined;
  const { actor, permission } = splitLevel(declared);
  const absent = [declared, `${actor}@${minimum}`].find((level) => !findPermission(directory, level));
  if (absent) return missing(directory, absent);
  for (let name = minimum; name; name = findPermission(directory, `${actor}@${name}`)?.parent ?? '') {
    if (name === permission) return undefined;
  }
  return irrelevant(
    `${declared} may not sign ${what}, which needs ${actor}@${minimum} or a permission above it`,
  );
}

/** The account that a permission change affects, and the lowest of its permissions that may make the change. */
function minimumForChange(
  directory: Directory,
  action: Action,
): { account: string; minimum: string | AuthorizationProblem } {
  const name = String(action.name);
  if (name === 'updateauth') {
    const { account, permission, parent } = decodeSystem(name, action.data);
    const exists = findPermission(directory, levelOf({ actor: account, permission }));
    const minimum =
      String(permission) === '' ? missing(directory, `${account}@`) : String(exists ? permission : parent);
    return { account: String(account), minimum };
  }
  if (name === 'deleteauth') {
    const { account, permission } = decodeSystem(name, action.data);
    return { account: String(account), minimum: String(permission) };
  }
  const link = decodeSystem(name as 'linkauth' | 'unlinkauth', action.data);
  const [account, code, type] = [String(link.account), String(link.code), String(link.type)];
  const linked = linkedPermission(directory, account, code, type);
  if (name === 'unlinkauth') {
    const message = `${account} has no permission link for ${linkKey(code, type)}`;
    return { account, minimum: linked ?? { exception: 'transaction_exception', message } };
  }
  if (code === SYSTEM && UNLINKABLE.includes(type)) {
    const message = `${linkKey(code, type)} cannot be linked to a permission`;
    return { account, minimum: { exception: 'action_validate_exception', message } };
  }
  return { account, minimum: linked ?? 'active' };
}

function checkPermissionChange(
  directory: Directory,
  action: Action,
  what: string,
): AuthorizationProblem | undefined {
  if (action.name.equals('canceldelay')) {
    return { exception: 'tx_not_found', message: 'there are no deferred transactions to cancel' };
  }
  let change: ReturnType<typeof minimumForChange>;
  try {
    change = minimumForChange(directory, action);
  } catch {
    return { exception: 'unpack_exception', message: `the data of ${what} does not decode` };
  }
  const [declared, ...others] = action.authorization;
  if (!declared || others.length > 0) return irrelevant(`${what} takes exactly one authorization`);
  if (String(declared.actor) !== change.account) {
    return irrelevant(`${what} must be authorized by ${change.account}, whose permissions it changes`);
  }
  if (typeof change.minimum !== 'string') return change.minimum;
  return checkMinimum(directory, levelOf(declared), change.minimum, what);
}

export function findAuthorizationProblem(
  directory: Directory,
  action: Action,
): AuthorizationProblem | undefined {
  const [contract, name] = [String(action.account), String(action.name)];
  const what = linkKey(contract, name);
  if (contract === SYSTEM && UNLINKABLE.includes(name)) return checkPermissionChange(directory, action, what);
  for (const declared of action.authorization) {
    const minimum = linkedPermission(directory, String(declared.actor), contract, name) ?? 'active';
    const authProblem = checkMinimum(directory, levelOf(declared), minimum, what);
    if (authProblem) return authProblem;
  }
  return undefined;
}
