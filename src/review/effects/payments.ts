// The transfers, and what they do to balances.
import { formatAmount, totals, transferIn } from '../../antelope/tokens.js';
import type { Amount, TokenTransfer } from '../../antelope/tokens.js';
import { balancesOf, ownTokenContract } from '../../chain/tokens.js';
import type { ChainView } from '../../chain/view.js';
import type { Origin } from '../origin.js';
import type { Step } from '../walk.js';
import type { BalanceChange } from './types.js';

export interface Payment extends TokenTransfer {
  origin: Origin;
}

/** One account's net change in one token. */
export interface Holding {
  account: string;
  contract: string;
  amount: Amount;
  /** Its first transfer. */
  origin: Origin;
  /** Present for an account that pays, where it can be read. */
  before?: bigint;
  /** False if something besides the transfers may move the balance. */
  addsUp: boolean;
}

/** A symbol that a payment shares with a better known token of another contract. */
export interface Namesake {
  payment: Payment;
  contract: string;
  /** The chain's own token, as against one that the payer holds. */
  isOwn: boolean;
}

// Each costs a request.
const MAX_PAYERS = 20;
const MAX_TOKEN_CONTRACTS = 8;

export function paymentsIn(steps: readonly Step[]): Payment[] {
  return steps.flatMap(({ action, origin }) => {
    const transfer = transferIn(action);
    return transfer ? { ...transfer, origin } : [];
  });
}

export async function holdingsOf(
  view: ChainView,
  payments: readonly Payment[],
  steps: readonly Step[],
): Promise<Holding[]> {
  const sides = payments.flatMap(({ contract, from, to, amount, origin }) => [
    { account: from, contract, amount: { ...amount, units: -amount.units }, origin },
    { account: to, contract, amount, origin },
  ]);
  const payers = new Set(
    [...new Set(payments.map(({ contract, from }) => `${contract} ${from}`))].slice(0, MAX_PAYERS),
  );
  // Such as issue and retire.
  const otherwiseCalled = new Set(
    steps
      .filter(({ action }) => !transferIn(action) && !action.name.equals('open'))
      .map(({ reviewed }) => reviewed.account),
  );
  const sums = totals(sides, ({ contract, account }) => `${contract} ${account}`).map(
    async (sum): Promise<Holding> => {
      const { account, contract, amount } = sum;
      const addsUp = !otherwiseCalled.has(contract);
      const balances = payers.has(`${contract} ${account}`)
        ? await balancesOf(view, contract, account)
        : undefined;
      const held = balances?.find(({ symbol }) => symbol === amount.symbol) ?? { ...amount, units: 0n };
      return {
        ...sum,
        addsUp,
        before: balances && held.precision === amount.precision ? held.units : undefined,
      };
    },
  );
  return Promise.all(sums);
}

export function balanceChange({ account, contract, amount, before, addsUp }: Holding): BalanceChange {
  const after =
    before !== undefined && addsUp && before + amount.units >= 0n ? before + amount.units : undefined;
  const shown = (units?: bigint) => (units === undefined ? null : formatAmount({ ...amount, units }));
  return { account, contract, change: formatAmount(amount), before: shown(before), after: shown(after) };
}

/** No node lists an account's tokens. So it is looked for in the contracts that it has links to, or that pay here. */
async function namesakeOf(view: ChainView, payment: Payment, paying: string[]): Promise<Namesake[]> {
  const {
    contract,
    from,
    amount: { symbol },
  } = payment;
  const [own, payer] = await Promise.all([ownTokenContract(view, symbol), view.account(from)]);
  if (own) return own === contract ? [] : [{ payment, contract: own, isOwn: true }];
  const linked = [...(payer?.links.keys() ?? [])].map((link) => link.slice(0, link.indexOf('::')));
  const others = [...new Set([...paying, ...linked])]
    .filter((each) => each !== contract)
    .slice(0, MAX_TOKEN_CONTRACTS);
  const balances = await Promise.all(others.map((each) => balancesOf(view, each, from)));
  const other = others.find((_, i) => balances[i]?.some((held) => held.symbol === symbol && held.units > 0n));
  return other ? [{ payment, contract: other, isOwn: false }] : [];
}

export async function namesakesOf(view: ChainView, payments: readonly Payment[]): Promise<Namesake[]> {
  const paying = payments.map(({ contract }) => contract);
  const firsts = new Map<string, Payment>();
  for (const payment of payments) {
    const key = `${payment.contract} ${payment.amount.symbol} ${payment.from}`;
    if (!firsts.has(key)) firsts.set(key, payment);
  }
  return (
    await Promise.all([...firsts.values()].slice(0, MAX_PAYERS).map((each) => namesakeOf(view, each, paying)))
  ).flat();
}
