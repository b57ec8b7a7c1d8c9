import type { Command } from 'commander';
import { contextOf } from '../context.js';
import { summaryLines } from '../summaries.js';
import { withProgress } from '../terminal.js';

export async function inbox(command: Command, account: string): Promise<void> {
  const { client, report } = contextOf(command);
  const entries = await withProgress((progress) => client.inbox(account, progress));
  report(
    entries,
    summaryLines(entries, `Nothing waits for ${account}.`, ({ levels }) => [`asks for ${levels.join(', ')}`]),
  );
}
