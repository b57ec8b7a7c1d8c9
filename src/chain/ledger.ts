// Fetches the accounts that are needed to work out the effect of some changes to permissions.
import { membersIn } from '../antelope/authority/ledger.js';
import type { Change, LedgerAccount } from '../antelope/authority/ledger.js';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { withinBudget } from './budget.js';
import { loadMembers } from './directory.js';
import type { ChainView } from './view.js';

const MAX_DEPTH = 16;
const MAX_LEDGER_ACCOUNTS = 1000;

/**
 * Loads the given permissions, every permission of the changed accounts, and all of their current and new signers.
 * `isWhole` is false if some accounts were left out.
 */
export async function loadLedger(
  view: ChainView,
  changes: readonly Change[],
  levels: readonly Level[] = [],
): Promise<{ ledger: Map<string, LedgerAccount>; isWhole: boolean }> {
  const created = new Set(changes.flatMap(({ kind, account }) => (kind === 'account' ? account : [])));
  const exists = (level: Level) => !created.has(splitLevel(level).actor);
  const touched = [...new Set(changes.map(({ account }) => account))].filter((name) => !created.has(name));
  const wanted = [...levels, ...changes.flatMap(membersIn)].filter(exists);
  const ledger = new Map<string, LedgerAccount>();
  // Start fetching these accounts now, in the same round trip as the changed accounts.
  for (const level of wanted.slice(0, MAX_LEDGER_ACCOUNTS)) void view.account(splitLevel(level).actor);
  const own = await Promise.all(
    touched.map(async (name) =>
      [...((await withinBudget(view.account(name)))?.permissions.keys() ?? [])].map(
        (each) => `${name}@${each}`,
      ),
    ),
  );
  const extent = await loadMembers(view, ledger, [...own.flat(), ...wanted], {
    maxDepth: MAX_DEPTH,
    budget: MAX_LEDGER_ACCOUNTS,
  });
  return { ledger, isWhole: extent === 'all' && !view.link.budget?.isExceeded };
}
