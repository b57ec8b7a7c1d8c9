// What the command and the page say of a ledger.
import { csvOf, asCellText } from '../../activity/history/csv.js';
import { count, listed } from '../../antelope/text.js';
import type { Ledger, LedgerEntry } from './types.js';

/** The quantity as it changed the account's balance: `-12.5000 SYS`. */
export function signedQuantity(account: string, { from, to, quantity }: LedgerEntry): string {
  if (from === to) return quantity.replace(/^\d+/, '0').replace(/[1-9]/g, '0');
  return from === account && /[1-9]/.test(quantity) ? `-${quantity}` : quantity;
}

export function proposalWords({ proposer, proposal_name, approved }: LedgerEntry): string | undefined {
  if (proposer === null) return undefined;
  const approvals = approved?.length ? `, approved by ${listed(approved, 30)}` : '';
  return `Proposal ${proposal_name} by ${proposer}${approvals}.`;
}

export function periodWords({ since, until, source }: Ledger): string {
  if (since === null) {
    return 'The history API has nothing from that period, so this list covers no time at all.';
  }
  const shown = (time: string) => `${time.slice(0, 19).replace('T', ' ')} UTC`;
  const end =
    until === null ? '. The history API does not say how far its index reaches' : ` to ${shown(until)}`;
  const short =
    source === 'trace'
      ? " A node's trace API can be searched for at most a day. For more, use a Hyperion."
      : '';
  return `This covers the time from ${shown(since)}${end}.${short}`;
}

/** An approval as one of the account's own permissions can pass a proposal by itself, whoever signed it. */
export function directApprovals(account: string, approved: readonly string[] | null): string[] {
  return approved?.filter((level) => level.startsWith(`${account}@`)) ?? [];
}

/** The payments that need a second look, counted. */
export function ledgerWarnings({ account, transfers }: Ledger): string[] {
  const direct = transfers.filter(
    ({ from, approved }) => from === account && directApprovals(account, approved).length > 0,
  ).length;
  const counted = (mark: boolean | null) => transfers.filter((each) => each.without_proposal === mark).length;
  const [without, unknown] = [counted(true), counted(null)];
  return [
    ...(without > 0
      ? [
          `${count(without, 'payment')} left without a proposal. Check who made ${without > 1 ? 'them' : 'it'}.`,
        ]
      : []),
    ...(direct > 0
      ? [
          `${account} approved ${count(direct, 'payment')} with a permission of its own. Check that the members agreed.`,
        ]
      : []),
    ...(unknown > 0
      ? [`For ${count(unknown, 'payment')}, we cannot tell whether the members approved.`]
      : []),
  ];
}

/**
 * One row for each transfer. `amount` is a plain number, negative for a payment, so the rows of one `token` can be summed.
 * A stranger's memo stays text.
 */
export function ledgerCsv({ account, transfers }: Pick<Ledger, 'account' | 'transfers'>): Promise<string> {
  const rows = transfers.map((entry) => {
    const [amount = '', symbol] = signedQuantity(account, entry).split(' ');
    return {
      ...entry,
      amount,
      // Anyone can issue a token with any symbol, so a sum must also go by the contract.
      token: `${symbol} of ${entry.contract}`,
      memo: asCellText(entry.memo),
      approved: entry.approved?.join(' '),
      without_proposal: { true: 'yes', false: 'no', null: 'cannot tell' }[`${entry.without_proposal}`],
      notes: entry.notes.join(' '),
    };
  });
  return csvOf(
    COLUMNS,
    rows.map((row) => COLUMNS.map((column) => row[column] ?? '')),
  );
}

const COLUMNS = [
  'time',
  'transaction_id',
  'contract',
  'from',
  'to',
  'quantity',
  'amount',
  'token',
  'memo',
  'proposer',
  'proposal_name',
  'approved',
  'without_proposal',
  'notes',
] as const;
