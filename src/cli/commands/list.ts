import type { Command } from 'commander';
import { contextOf } from '../context.js';
import { summaryLines } from '../summaries.js';
import { withProgress } from '../terminal.js';

export async function list(command: Command, proposer: string | undefined): Promise<void> {
  const { client, report } = contextOf(command);
  const summaries = await withProgress((progress) => client.list(proposer, progress));
  report(summaries, summaryLines(summaries, 'There are no open proposals.'));
}
