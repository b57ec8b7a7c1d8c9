// Fetches the permissions that an authority check consults.
import type { Action } from '@wharfkit/antelope';
import { AuthorityCheck, declaredLevels } from '../antelope/authority/check.js';
import { findPermission, isCodeLevel, splitLevel } from '../antelope/authority/permissions.js';
import type { AccountPermissions, Level } from '../antelope/authority/permissions.js';
import { badInput } from '../antelope/errors.js';
import type { Account } from './answers.js';
import { withinBudget } from './budget.js';
import type { ChainView } from './view.js';

export async function existing(view: ChainView, name: string): Promise<Account> {
  const account = await view.account(name);
  if (!account) throw badInput('unknown_account', `The account ${name} does not exist.`);
  return account;
}

/** Adds the accounts of these levels and of all below them. False if some were left out, for the depth or the budget. */
export async function loadMembers(
  view: ChainView,
  directory: Map<string, AccountPermissions>,
  levels: readonly Level[],
  { maxDepth, budget = Infinity }: { maxDepth: number; budget?: number },
): Promise<'all' | 'too deep' | 'too wide'> {
  const seen = new Set(levels);
  const asked = new Set<string>();
  let frontier = [...seen];
  // One level more than the chain opens, to learn which of the deepest members hold keys.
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
        // The chain takes only members that exist, and never deletes an account.
        else if (depth > 0) {
          throw view.node.fault('node_inconsistent', `lists the member ${actor}, and has no such account`);
        }
      }),
    );
    if (isOverBudget) return 'too wide';
    const members = frontier.flatMap((level) => findPermission(directory, level)?.authority.accounts ?? []);
    frontier = [...new Set(members.map(({ level }) => level))].filter(
      (level) => !seen.has(level) && !isCodeLevel(level),
    );
    for (const level of frontier) seen.add(level);
    if (depth === maxDepth) return 'too deep';
  }
  return 'all';
}

/** @param budget The most accounts to look up. */
export async function authorityCheck(
  view: ChainView,
  actions: readonly Action[],
  budget?: number,
): Promise<AuthorityCheck> {
  const declared = declaredLevels(actions);
  // Beside the limits, and not after them.
  if (budget === undefined) for (const level of declared) void view.account(splitLevel(level).actor);
  const limits = await view.limits();
  const directory = new Map<string, AccountPermissions>();
  const extent = await loadMembers(view, directory, declared, { maxDepth: limits.maxAuthorityDepth, budget });
  const doubts = {
    all: undefined,
    'too wide':
      budget === undefined
        ? 'its permissions have more accounts than a review can read'
        : `its permissions have more than ${budget} accounts`,
    'too deep': limits.assumed
      ? `its permissions nest deeper than ${limits.maxAuthorityDepth}, the assumed max_authority_depth`
      : undefined,
  };
  return new AuthorityCheck(actions, directory, limits, doubts[extent], extent === 'too wide');
}
