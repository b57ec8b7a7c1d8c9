import type { Command } from 'commander';
import { contextOf } from '../context.js';
import { listLines, nothingFound } from '../summaries.js';
import { withProgress } from '../terminal.js';

export async function list(command: Command, proposer: string | undefined): Promise<void> {
  const context = contextOf(command);
  const entries = await withProgress((progress) => context.client.list(proposer, progress));
  const none = proposer === undefined ? 'There are no open proposals.' : `${proposer} has no open proposals.`;
  context.report(entries, entries.length > 0 ? listLines([{ entries }]) : [nothingFound(context, none)]);
}
