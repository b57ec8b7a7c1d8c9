import type { Command } from 'commander';
import type { InboxEntry } from '../../index.js';
import { contextOf } from '../context.js';
import { HEADING, nothingFound, summaryLines } from '../summaries.js';
import { print, withProgress } from '../terminal.js';

export async function inbox(command: Command, account: string): Promise<void> {
  const context = contextOf(command);
  let shown = 0;
  const show = (entry: InboxEntry) =>
    print([
      ...(shown++ === 0 ? [HEADING] : []),
      ...summaryLines(entry, [
        `asks for ${entry.levels.map((level) => level + (entry.declined.includes(level) ? ' (you declined)' : '')).join(', ')}`,
      ]),
    ]);
  const entries = await withProgress((progress) =>
    context.client.inbox(account, progress, context.options.json ? undefined : show),
  );
  context.report(entries, entries.length > 0 ? [] : [nothingFound(context, `Nothing waits for ${account}.`)]);
}
