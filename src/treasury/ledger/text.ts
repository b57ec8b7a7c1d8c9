// The text about a ledger that the command and the page share.
import { csvOf, asCellText } from '../../activity/history/csv.js';
import { count, listed } from '../../antelope/text.js';
import type { Ledger, LedgerEntry } from './types.js';

/** Gives the change in the account's balance, such as `-12.5000 SYS`. */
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
    return 'The history API has no data for the requested period, so this list cannot show whether there were any transfers.';
  }
  const shown = (time: string) => `${time.slice(0, 19).replace('T', ' ')} UTC`;
  const end =
    until === null
      ? '. The history API does not say how up to date it is, so recent transfers may be missing'
      : ` to ${shown(until)}`;
  const short =
    source === 'trace'
      ? " A node's trace API can be searched at most one day back. For a longer period, use a Hyperion history API."
      : '';
  return `This covers the time from ${shown(since)}${end}.${short}`;
}

/**
 * Picks the approvals by the account's own permissions. Such an approval can pass a proposal alone, whoever signed
 * it.
 */
export function directApprovals(account: string, approved: readonly string[] | null): string[] {
  return approved?.filter((level) => level.startsWith(`${account}@`)) ?? [];
}

/** Counts the payments that a treasurer should check, with one warning for each kind. */
export function ledgerWarnings({ account, transfers }: Ledger): string[] {
  const direct = transfers.filter(
    ({ from, approved }) => from === account && directApprovals(account, approved).length > 0,
  ).length;
  const counted = (mark: boolean | null) => transfers.filter((each) => each.without_proposal === mark).length;
  const [without, unknown] = [counted(true), counted(null)];
  return [
    ...(without > 0
      ? [
          `${account} made ${count(without, 'payment')} without a proposal. Check who authorized ${without > 1 ? 'them' : 'it'}.`,
        ]
      : []),
    ...(direct > 0
      ? [
          `${account} approved ${count(direct, 'payment')} with one of its own permissions, so the history does not show which signers agreed. Check that enough signers did.`,
        ]
      : []),
    ...(unknown > 0
      ? [
          `For ${count(unknown, 'payment')}, we cannot tell whether the signers approved. Read the notes on ${unknown > 1 ? 'those payments' : 'that payment'} in the ledger.`,
        ]
      : []),
  ];
}

/**
 * Writes a ledger as CSV, with one row for each transfer. `amount` is a plain number, negative for a payment, so the
 * rows of one `token` can be summed. Memos are escaped, so that a spreadsheet does not run them as formulas.
 */
export function ledgerCsv({ account, transfers }: Pick<Ledger, 'account' | 'transfers'>): Promise<string> {
  const rows = transfers.map((entry) => {
    const [amount = '', symbol] = signedQuantity(account, entry).split(' ');
    return {
      ...entry,
      amount,
      // Anyone can issue a token with any symbol, so amounts must be summed by contract as well as by symbol.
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
