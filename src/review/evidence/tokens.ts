// Reads the balances that the probe does not. They reveal look-alike tokens, and show what each payer has.
import type { Amount, TokenTransfer } from '../../antelope/tokens.js';
import { withinBudget } from '../../chain/budget.js';
import { balancesOf, ownTokenContract } from '../../chain/tokens.js';
import type { ChainView } from '../../chain/view.js';
import type { TokenEvidence } from './types.js';

export async function readTokens(
  view: ChainView,
  transfers: readonly TokenTransfer[],
  isMeasured: boolean,
): Promise<TokenEvidence> {
  const balances = new Map<string, Map<string, Amount[]>>();
  const ownContracts = new Map<string, string>();
  const paying = [...new Set(transfers.map(({ contract }) => contract))];

  async function readBalances(contract: string, account: string): Promise<void> {
    const held = await balancesOf(view, contract, account);
    if (held) balances.set(contract, (balances.get(contract) ?? new Map()).set(account, held));
  }

  /** No node lists an account's tokens, so this searches the other paying contracts and the payer's linked contracts. */
  async function readSameSymbol({ contract, from, amount: { symbol } }: TokenTransfer): Promise<void> {
    const own = await ownTokenContract(view, symbol);
    if (own) return void ownContracts.set(symbol, own);
    const links = [...((await view.account(from))?.links.keys() ?? [])];
    const others = new Set([...paying, ...links.map((link) => link.slice(0, link.indexOf('::')))]);
    others.delete(contract);
    await Promise.all([...others].map((other) => withinBudget(readBalances(other, from))));
  }

  const distinct = new Map(
    transfers.map((each) => [`${each.contract} ${each.amount.symbol} ${each.from}`, each]),
  );
  const reads = [...distinct.values()].flatMap((each) => [
    readSameSymbol(each),
    ...(isMeasured ? [] : [readBalances(each.contract, each.from)]),
  ]);
  await Promise.all(reads.map(withinBudget));
  return { balances, ownContracts };
}
