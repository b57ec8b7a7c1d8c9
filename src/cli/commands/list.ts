import type { Command } from 'commander';
import { contextOf } from '../context.js';
import { HEADING, nothingFound, summaryLines } from '../summaries.js';
import { withProgress } from '../terminal.js';

export async function list(command: Command, proposer: string | undefined): Promise<void> {
  const context = contextOf(command);
  const summaries = await withProgress((progress) => context.client.list(proposer, progress));
  const rows = summaries.flatMap((summary) => summaryLines(summary));
  context.report(
    summaries,
    rows.length > 0 ? [HEADING, ...rows] : [nothingFound(context, 'There are no open proposals.')],
  );
}
