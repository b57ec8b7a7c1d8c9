// Works out the balance changes. They are measured if possible, and otherwise added up from the transfers.
import { amountIn, BALANCES_TABLE, formatAmount, totals } from '../../antelope/tokens.js';
import type { Amount, TokenTransfer } from '../../antelope/tokens.js';
import type { Measurement, Rows } from '../../simulate/types.js';
import type { Evidence } from '../evidence/types.js';
import type { Step } from '../steps/walk.js';
import type { BalanceChange } from './types.js';

export type Payment = TokenTransfer & Pick<Step, 'origin' | 'isSendersOwn'>;

/** One account's balance of one token. The amounts are in the token's smallest unit. */
export interface Holding {
  account: string;
  contract: string;
  /** The sum of its transfers. */
  claimed: Amount;
  /** The number of the action with its first transfer, or else of the first action that calls the token's contract. */
  action: number | null;
  before?: bigint;
  /** Present only if it was measured. */
  after?: bigint;
  /** True if the contract was measured, and keeps no balance of this token for any account involved. */
  isUntracked?: boolean;
}

export function paymentsIn(steps: readonly Step[]): Payment[] {
  return steps.flatMap(({ transfer, origin, isSendersOwn }) =>
    transfer ? { ...transfer, origin, isSendersOwn } : [],
  );
}

/** The measured change, or else the claimed one. */
export function changeIn({ claimed, before = 0n, after }: Holding): Amount {
  return after === undefined ? claimed : { ...claimed, units: after - before };
}

const tokenOf = ({ precision, symbol }: Amount): string => `${precision},${symbol}`;

function unitsIn(amounts: readonly Amount[], token: Amount): bigint {
  return amounts.reduce((sum, each) => (tokenOf(each) === tokenOf(token) ? sum + each.units : sum), 0n);
}

function claimsOf(payments: readonly Payment[]): Holding[] {
  const sides = payments.flatMap(({ contract, from, to, amount, origin: { action } }) => [
    { account: from, contract, amount: { ...amount, units: -amount.units }, action },
    { account: to, contract, amount, action },
  ]);
  return totals(sides, ({ contract, account }) => `${contract} ${account}`).map(({ amount, ...rest }) => ({
    ...rest,
    claimed: amount,
  }));
}

const amountsIn = (rows: NonNullable<Rows>): Amount[] =>
  [...rows.values()].flatMap((row) => amountIn(row) ?? []);

function measuredHoldings(
  claims: readonly Holding[],
  { tables, areas }: Measurement,
  steps: readonly Step[],
): Holding[] {
  const isBalances = ({ tables: names }: { tables: string[] }) => names.includes(BALANCES_TABLE);
  const readings = new Map<string, { before: Amount[]; after: Amount[] }>(
    areas
      .filter(isBalances)
      .flatMap(({ contract, scopes }) =>
        scopes.map((scope) => [`${contract} ${scope}`, { before: [], after: [] }]),
      ),
  );
  const holdings = new Map(
    claims.map((each) => [`${each.contract} ${each.account} ${tokenOf(each.claimed)}`, each]),
  );
  const tracked = new Set<string>();
  for (const { contract, scope: account, before, after } of tables.filter(
    ({ table }) => table === BALANCES_TABLE,
  )) {
    if (!before || !after) {
      readings.delete(`${contract} ${account}`);
      continue;
    }
    const reading = { before: amountsIn(before), after: amountsIn(after) };
    readings.set(`${contract} ${account}`, reading);
    for (const token of [...reading.before, ...reading.after]) {
      tracked.add(`${contract} ${tokenOf(token)}`);
      const key = `${contract} ${account} ${tokenOf(token)}`;
      if (holdings.has(key) || unitsIn(reading.before, token) === unitsIn(reading.after, token)) continue;
      const action = steps.find((step) => step.contract === contract)?.origin.action ?? null;
      holdings.set(key, { account, contract, claimed: { ...token, units: 0n }, action });
    }
  }
  return [...holdings.values()].flatMap((holding) => {
    const { contract, account, claimed } = holding;
    const reading = readings.get(`${contract} ${account}`);
    // A balance that could not be read is left out, because its transfers may not show what happened to it.
    if (!reading) return [];
    const isUntracked = !tracked.has(`${contract} ${tokenOf(claimed)}`);
    return {
      ...holding,
      before: unitsIn(reading.before, claimed),
      after: unitsIn(reading.after, claimed),
      isUntracked,
    };
  });
}

export function holdingsOf(
  payments: readonly Payment[],
  steps: readonly Step[],
  { simulation, tokens }: Evidence,
): Holding[] {
  const claims = claimsOf(payments);
  if (simulation.measurement) return measuredHoldings(claims, simulation.measurement, steps);
  const payers = new Set(payments.map(({ contract, from }) => `${contract} ${from}`));
  return claims.map((claim) => {
    const { contract, account, claimed } = claim;
    const held = payers.has(`${contract} ${account}`)
      ? tokens.balances.get(contract)?.get(account)
      : undefined;
    const hasOtherPrecision = held?.some(
      (each) => each.symbol === claimed.symbol && each.precision !== claimed.precision,
    );
    return held && !hasOtherPrecision ? { ...claim, before: unitsIn(held, claimed) } : claim;
  });
}

export function balanceChanges(holdings: readonly Holding[]): BalanceChange[] {
  return holdings
    .filter(({ isUntracked }) => !isUntracked)
    .map((holding) => {
      const { account, contract, claimed, before, after } = holding;
      const shown = (units?: bigint) => (units === undefined ? null : formatAmount({ ...claimed, units }));
      return {
        account,
        contract,
        change: formatAmount(changeIn(holding)),
        before: shown(before),
        after: shown(after),
      };
    });
}
