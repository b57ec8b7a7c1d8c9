// Fetches the accounts that are needed to work out the effect of some changes to permissions.
import { membersIn } from '../antelope/authority/changes.js';
import type { AuthorityChange, AccountState } from '../antelope/authority/changes.js';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { withinBudget } from './budget.js';
import { loadSigners } from './directory.js';
import type { ChainView } from './view.js';

const MAX_DEPTH = 16;
const MAX_LEDGER_ACCOUNTS = 1000;

/**
 * Loads the given permissions, every permission of the changed accounts, and all of their current and new signers.
 * `isComplete` is false if some accounts were left out.
 */
export async function loadAffectedAccounts(
  view: ChainView,
  changes: readonly AuthorityChange[],
  levels: readonly Level[] = [],
): Promise<{ accountStates: Map<string, AccountState>; isComplete: boolean }> {
  const created = new Set(changes.flatMap(({ kind, account }) => (kind === 'account' ? account : [])));
  const exists = (level: Level) => !created.has(splitLevel(level).actor);
  const touched = [...new Set(changes.map(({ account }) => account))].filter((name) => !created.has(name));
  const wanted = [...levels, ...changes.flatMap(membersIn)].filter(exists);
  const accountStates = new Map<string, AccountState>();
  // Start fetching these accounts now, in the same round trip as the changed accounts.
  for (const level of wanted.slice(0, MAX_LEDGER_ACCOUNTS)) void view.account(splitLevel(level).actor);
  const own = await Promise.all(
    touched.map(async (name) =>
      [...((await withinBudget(view.account(name)))?.permissions.keys() ?? [])].map(
        (each) => `${name}@${each}`,
      ),
    ),
  );
  const extent = await loadSigners(view, accountStates, [...own.flat(), ...wanted], {
    maxDepth: MAX_DEPTH,
    budget: MAX_LEDGER_ACCOUNTS,
  });
  return { accountStates, isComplete: extent === 'all' && !view.connection.budget?.isExceeded };
}
