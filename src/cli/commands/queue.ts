import type { Command } from 'commander';
import type { QueueEntry } from '../../index.js';
import { line, parseActor, queueGroups, queueRemarks } from '../../internal.js';
import type { Line } from '../../internal.js';
import { contextOf } from '../context.js';
import type { Context } from '../context.js';
import { listLines, nothingFound } from '../summaries.js';
import { warningLine, withProgress } from '../terminal.js';

export function queueLines(context: Context<unknown>, account: string, entries: QueueEntry[]): Line[] {
  const remarksOf = (entry: QueueEntry) => [
    ...queueRemarks(entry).map((text) => line(text)),
    ...entry.warnings.map(warningLine),
  ];
  return entries.length > 0
    ? listLines(queueGroups(entries, account), remarksOf)
    : [nothingFound(context, `No open proposal uses the authority of ${account}.`)];
}

export async function queue(command: Command, name: string): Promise<void> {
  const context = contextOf(command);
  const account = parseActor(name);
  const entries = await withProgress((progress) => context.client.queue(account, progress));
  context.report(entries, queueLines(context, account, entries));
}
