import type { Command } from 'commander';
import type { AccountOverview, Member, Tally } from '../../index.js';
import {
  findingLines,
  formatDuration,
  indented,
  KNOWN_TOKENS_ONLY,
  line,
  NO_BYPASS,
  openLinkWords,
  permissionWords,
  ramWords,
  recentPayments,
  STAKE_TITLES,
} from '../../internal.js';
import type { Line } from '../../internal.js';
import { contextOf } from '../context.js';
import { withProgress } from '../terminal.js';
import { coverageLines, transferLines } from './ledger.js';
import { queueLines } from './queue.js';

const section = (title: string, lines: Line[]): Line[] => [
  line(title, 0, 'heading'),
  ...indented(lines),
  line(''),
];

function holdingLines(overview: AccountOverview): Line[] {
  const { holdings, staked } = overview;
  const width = Math.max(...holdings.map(({ balance }) => balance.indexOf(' ')));
  const aligned = (balance: string) => ' '.repeat(width - balance.indexOf(' ')) + balance;
  return [
    ...holdings.map(({ contract, balance }) => line(`${aligned(balance)} (${contract})`)),
    ...(holdings.length === 0 ? [line('No balance was found.')] : []),
    ...staked.map(({ kind, balance }) => line(`${STAKE_TITLES[kind]}: ${balance}`)),
    line(`RAM: ${ramWords(overview)}`),
    line(`${KNOWN_TOKENS_ONLY} To check other tokens, add --token CONTRACT.`),
  ];
}

function memberLines(member: Member): Line[] {
  const weight = `+${member.weight}`;
  if (member.kind === 'key') return [line(`${weight} key ${member.key}`)];
  if (member.kind === 'wait') return [line(`${weight} a wait of ${formatDuration(member.seconds)}`)];
  const isGroup = member.tally?.members.some(({ kind }) => kind !== 'key');
  return isGroup ? treeLines(member.tally as Tally, `${weight} `) : [line(`${weight} ${member.level}`)];
}

function treeLines({ level, threshold, members }: Tally, prefix = ''): Line[] {
  return [line(`${prefix}${level} needs weight ${threshold}`), ...indented(members.flatMap(memberLines))];
}

function controlLines({ control }: AccountOverview): Line[] {
  const open = openLinkWords(control);
  return [
    ...control.permissions.flatMap((each) => [...treeLines(each.tally), line(permissionWords(each), 1)]),
    ...(open ? [line(open)] : []),
  ];
}

export async function account(command: Command, name: string): Promise<void> {
  const context = contextOf<{ token?: string[]; since?: string }>(command);
  const { token: tokens, since } = context.options;
  const overview = await withProgress((progress) =>
    context.client.account(name, { tokens, since }, progress),
  );
  const { account, queue, expired, ledger, findings, notes } = overview;
  const payments = ledger && recentPayments(ledger).flatMap((entry) => transferLines(account, entry));
  context.report(overview, [
    ...section(`Holdings of ${account}`, holdingLines(overview)),
    ...section('Queue', queueLines(context, account, [...queue, ...expired])),
    ...section(
      'Recent payments',
      ledger && payments
        ? [
            ...(payments.length > 0 ? payments : [line('No payments were found in this period.')]),
            ...coverageLines(ledger),
          ]
        : [line('Recent payments could not be listed. See the note below.')],
    ),
    ...section(`Who controls ${account}`, controlLines(overview)),
    ...(findings.length > 0 ? findingLines(findings) : [line(NO_BYPASS)]),
    ...notes.map((note) => line(`Note: ${note}`)),
  ]);
}
