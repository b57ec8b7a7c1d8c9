// Which of an account's permissions may sign each of the contract's actions.
import type { Level } from '../antelope/authority/permissions.js';
import { findAuthorizationProblem } from '../antelope/authority/declared-permissions.js';
import { rawAction } from '../antelope/builders.js';
import { requireAccount } from '../chain/directory.js';
import type { MsigContext } from './context.js';

const ACTIONS = ['propose', 'approve', 'unapprove', 'cancel', 'exec', 'invalidate'] as const;

/** For each of the contract's actions, the permissions of one account that may sign it. `owner` comes last. */
export type AllowedSigners = Record<(typeof ACTIONS)[number], Level[]>;

export async function allowedSigners(
  { view, contract }: MsigContext,
  account: string,
): Promise<AllowedSigners> {
  const current = await requireAccount(view, account);
  const directory = new Map([[account, current]]);
  const levels = [...current.permissions.keys()]
    .sort((a, b) => Number(a === 'owner') - Number(b === 'owner'))
    .map((permission) => `${account}@${permission}`);
  const allowed = (name: string) =>
    levels.filter((level) => !findAuthorizationProblem(directory, rawAction(contract, name, level)));
  return Object.fromEntries(ACTIONS.map((name) => [name, allowed(name)])) as AllowedSigners;
}
