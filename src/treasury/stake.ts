// Reads the tokens that an account has put into the system contract. Its token balance does not include them.
import { SYSTEM } from '../antelope/abi/system.js';
import { numberOf } from '../antelope/names.js';
import { formatAmount, parseAmount, totals } from '../antelope/tokens.js';
import type { Amount } from '../antelope/tokens.js';
import type { ChainView } from '../chain/view.js';

export const STAKE_TITLES = {
  own: 'Staked for its own CPU and NET',
  delegated: "Staked for other accounts' CPU and NET",
  voting: 'Staked for voting',
  rex: 'In REX',
  rex_fund: 'In its REX fund',
  refunding: 'Unstaked, and waiting for the refund',
};

export interface Stake {
  /** `own` and `delegated` are staked for CPU and NET, for this account and for other accounts. `voting` is XPR's. */
  kind: keyof typeof STAKE_TITLES;
  /** For `rex` this is in REX, and is not its value in the chain's token. */
  balance: string;
}

type Row = Record<string, string>;

interface StakeTable {
  /** The table has one scope, with a row for each account. Otherwise each account has a scope. */
  isShared?: boolean;
  read(row: Row, account: string): [Stake['kind'], ...amounts: (string | undefined)[]];
}

const TABLES: Record<string, StakeTable> = {
  delband: {
    read: (row, account) => [row.to === account ? 'own' : 'delegated', row.cpu_weight, row.net_weight],
  },
  refunds: { read: (row) => ['refunding', row.cpu_amount, row.net_amount] },
  rexbal: { isShared: true, read: (row) => ['rex', row.rex_balance] },
  rexfund: { isShared: true, read: (row) => ['rex_fund', row.balance] },
  votersxpr: {
    isShared: true,
    read: ({ staked = '' }) => [
      'voting',
      formatAmount({ units: BigInt(staked), precision: 4, symbol: 'XPR' }),
    ],
  },
  refundsxpr: { read: (row) => ['refunding', row.quantity] },
};

const MAX_ROWS = 1000;

async function readTable(view: ChainView, table: string, { isShared, read }: StakeTable, account: string) {
  const key = String(numberOf(account));
  const range = isShared ? { scope: SYSTEM, lower_bound: key, upper_bound: key } : { scope: key };
  const parse = ({ rows, more }: { rows: Row[]; more: boolean }) => {
    if (more && !(isShared && rows.length > 0)) return undefined;
    return rows.flatMap((row) => {
      const [kind, ...texts] = read(row, account);
      const amounts = texts.map((text) => parseAmount(text ?? ''));
      if (amounts.includes(undefined)) throw new RangeError('not an amount');
      return amounts.map((amount) => ({ kind, amount: amount as Amount }));
    });
  };
  return view.readIfServed(
    'get_table_rows',
    { code: SYSTEM, table, json: true, limit: MAX_ROWS, ...range },
    parse,
  );
}

/** If a table cannot be read in full, none of its amounts are counted, and a note says so. */
export async function readStake(
  view: ChainView,
  account: string,
): Promise<{ staked: Stake[]; notes: string[] }> {
  const schema = await view.schema(SYSTEM);
  const tables = Object.entries(TABLES).filter(([name]) => schema?.hasTable(name));
  const found = await Promise.all(tables.map(([name, table]) => readTable(view, name, table, account)));
  return {
    staked: totals(
      found.flatMap((parts) => parts ?? []),
      ({ kind }) => kind,
    )
      .filter(({ amount }) => amount.units > 0n)
      .map(({ kind, amount }) => ({ kind, balance: formatAmount(amount) })),
    notes: tables.flatMap(([name], i) =>
      found[i]
        ? []
        : `The ${name} table of ${SYSTEM} could not be read in full, so some staked tokens may not be shown.`,
    ),
  };
}
