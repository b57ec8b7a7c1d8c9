import type { Command } from 'commander';
import { contextOf, subcommand } from '../context.js';
import { summaryLines } from '../summaries.js';
import { withProgress } from '../terminal.js';

export function list(program: Command): void {
  const command: Command = subcommand(
    program,
    'list [proposer]',
    'list the open proposals and their states',
    'list alice',
  ).action(async (proposer: string | undefined) => {
    const { client, report } = contextOf(command);
    const summaries = await withProgress((progress) => client.list(proposer, progress));
    report(summaries, summaryLines(summaries, 'There are no open proposals.'));
  });
}
