// Fetches the permissions that an authority check consults.
import type { Action } from '@wharfkit/antelope';
import { AuthorityCheck, declaredLevels } from '../antelope/authority/check.js';
import { findPermission, isCodeLevel, splitLevel } from '../antelope/authority/permissions.js';
import type { AccountPermissions, Level } from '../antelope/authority/permissions.js';
import { badInput } from '../antelope/errors.js';
import type { Account } from './answers.js';
import { withinBudget } from './budget.js';
import type { ChainView } from './view.js';

export async function requireAccount(view: ChainView, name: string): Promise<Account> {
  const account = await view.account(name);
  if (!account) throw badInput('unknown_account', `The account ${name} does not exist.`);
  return account;
}

/** Loads the accounts of these permissions and of their signers, recursively. The result says if it stopped early. */
export async function loadSigners(
  view: ChainView,
  directory: Map<string, AccountPermissions>,
  levels: readonly Level[],
  { maxDepth, budget = Infinity }: { maxDepth: number; budget?: number },
): Promise<'all' | 'too deep' | 'too wide'> {
  const seen = new Set(levels);
  const asked = new Set<string>();
  let frontier = [...seen];
  // Go one step deeper than the chain does, to learn which of the deepest signers have keys.
  for (let depth = 0; frontier.length > 0 && depth <= maxDepth; depth++) {
    const actors = new Set(
      frontier.map((level) => splitLevel(level).actor).filter((actor) => !directory.has(actor)),
    );
    for (const actor of actors) asked.add(actor);
    if (asked.size > budget) return 'too wide';
    let isOverBudget = false;
    await Promise.all(
      [...actors].map(async (actor) => {
        const account = await withinBudget(view.account(actor).then((found) => found ?? null));
        if (account === undefined) isOverBudget = true;
        else if (account) directory.set(actor, account);
        // The chain accepts only signers that exist, and never deletes an account.
        else if (depth > 0) {
          throw view.node.fault(
            'node_inconsistent',
            `lists ${actor} as a signer, but also says that this account does not exist`,
          );
        }
      }),
    );
    if (isOverBudget) return 'too wide';
    const signers = frontier.flatMap((level) => findPermission(directory, level)?.authority.accounts ?? []);
    frontier = [...new Set(signers.map(({ level }) => level))].filter(
      (level) => !seen.has(level) && !isCodeLevel(level),
    );
    for (const level of frontier) seen.add(level);
    if (depth === maxDepth) return 'too deep';
  }
  return 'all';
}

/** @param budget The maximum number of accounts to look up. */
export async function authorityCheck(
  view: ChainView,
  actions: readonly Action[],
  budget?: number,
): Promise<AuthorityCheck> {
  const declared = declaredLevels(actions);
  // Start fetching the accounts now, in the same round trip as the limits.
  if (budget === undefined) for (const level of declared) void view.account(splitLevel(level).actor);
  const limits = await view.limits();
  const directory = new Map<string, AccountPermissions>();
  const extent = await loadSigners(view, directory, declared, { maxDepth: limits.maxAuthorityDepth, budget });
  const doubts = {
    all: undefined,
    'too wide':
      budget === undefined
        ? 'the permissions involve more accounts than a review can read'
        : `the permissions involve more than ${budget} accounts`,
    'too deep': limits.assumed
      ? `the permissions are nested deeper than ${limits.maxAuthorityDepth}, the assumed max_authority_depth`
      : undefined,
  };
  return new AuthorityCheck(actions, directory, limits, doubts[extent], extent === 'too wide');
}
