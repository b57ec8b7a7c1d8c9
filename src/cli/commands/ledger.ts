import type { Command } from 'commander';
import { ledgerCsv } from '../../index.js';
import type { Ledger, LedgerEntry } from '../../index.js';
import {
  badInput,
  count,
  ledgerWarnings,
  line,
  periodWords,
  proposalWords,
  quote,
  signedQuantity,
} from '../../internal.js';
import type { Line } from '../../internal.js';
import { contextOf } from '../context.js';
import { print, warningLine } from '../terminal.js';

export function transferLines(account: string, entry: LedgerEntry): Line[] {
  const { time, from, to, contract, memo, transaction_id, notes } = entry;
  const change = signedQuantity(account, entry).replace(/^(?!-)/, '+');
  const proposal = proposalWords(entry);
  return [
    line(`${time}  ${change} ${from === account ? `to ${to}` : `from ${from}`} (${contract})`, 0, 'heading'),
    ...(memo ? [line(`Memo: ${quote(memo)}`, 1)] : []),
    ...(proposal ? [line(proposal, 1)] : []),
    ...notes.map((note) => line(note, 1, 'warning')),
    line(`Transaction ${transaction_id}`, 1),
  ];
}

/** The ledger's warnings, the period that it covers, and its notes. */
export const coverageLines = (ledger: Ledger): Line[] => [
  ...ledgerWarnings(ledger).map(warningLine),
  ...[periodWords(ledger), ...ledger.notes].map((text) => line(text)),
];

export async function ledger(command: Command, name: string): Promise<void> {
  const { client, options, report } = contextOf<{ since?: string; csv?: boolean }>(command);
  if (options.csv && options.json) throw badInput('usage', 'Give either --csv or --json, but not both.');
  const result = await client.ledger(name, { since: options.since });
  const { account, source, since, until, transfers, totals } = result;
  if (options.csv) process.stdout.write(await ledgerCsv(result));
  else {
    report(
      transfers.map((entry) => ({ ...entry, searched: { source, since, until } })),
      [
        ...transfers.flatMap((entry) => [...transferLines(account, entry), line('')]),
        line(`Found ${count(transfers.length, 'transfer')}.`, 0, 'heading'),
        ...totals.map(({ contract, received, paid, change, warning = '' }) =>
          line(`${contract}: received ${received}, paid ${paid}, net change ${change}. ${warning}`.trim(), 1),
        ),
        ...coverageLines(result),
      ],
    );
  }
  if (options.csv || options.json) print(coverageLines(result), process.stderr);
}
