// Fetches the part of the chain's permissions that some changes concern.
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
 * These levels, every permission of the changed accounts, and all their members, present and to come.
 * `isWhole` is false if some were left out.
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
  // In the same round trip as the changed accounts.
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
