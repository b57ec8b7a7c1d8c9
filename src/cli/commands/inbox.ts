import type { Command } from 'commander';
import { contextOf, subcommand } from '../context.js';
import { summaryLines } from '../summaries.js';
import { withProgress } from '../terminal.js';

export function inbox(program: Command): void {
  const command: Command = subcommand(
    program,
    'inbox <account>',
    "list the proposals that wait for an account's approval",
    'inbox bob',
  ).action(async (account: string) => {
    const { client, report } = contextOf(command);
    const entries = await withProgress((progress) => client.inbox(account, progress));
    report(
      entries,
      summaryLines(entries, `Nothing waits for ${account}.`, ({ levels }) => [
        `asks for ${levels.join(', ')}`,
      ]),
    );
  });
}
