import type { Command } from 'commander';
import type { InboxEntry } from '../../index.js';
import { inboxGroups, inboxRemarks, line, parseActor, titleOf } from '../../internal.js';
import { contextOf } from '../context.js';
import { listLines, nothingFound } from '../summaries.js';
import { print, withProgress } from '../terminal.js';

// The sorted list is printed at the end. A scan that takes longer than this also reports proposals as it finds them.
const SLOW_SCAN_MS = 2000;

/** Reports each proposal that is found, but only once the scan has turned out to be slow. */
function slowScanReporter(): { onFound(entry: InboxEntry): void; stop(): void } {
  let held: InboxEntry[] | undefined = [];
  const tell = (entry: InboxEntry) =>
    print([line(`Still searching. Found ${titleOf(entry)}: ${entry.summary}`)], process.stderr);
  const timer = setTimeout(() => {
    held?.forEach(tell);
    held = undefined;
  }, SLOW_SCAN_MS);
  return { onFound: (entry) => (held ? held.push(entry) : tell(entry)), stop: () => clearTimeout(timer) };
}

export async function inbox(command: Command, name: string): Promise<void> {
  const context = contextOf<{ all?: boolean }>(command);
  const { json, all } = context.options;
  const account = parseActor(name);
  const early = json ? undefined : slowScanReporter();
  const entries = await withProgress((progress) =>
    context.client.inbox(account, progress, early?.onFound, { all: all || !json }),
  ).finally(early?.stop);
  const remarksOf = (entry: InboxEntry) => inboxRemarks(entry).map((text) => line(text));
  const isWaiting = entries.some(({ levels }) => levels.length > 0);
  context.report(entries, [
    ...(entries.length > 0 ? listLines(inboxGroups(entries, account), remarksOf) : []),
    ...(isWaiting ? [] : [nothingFound(context, `No proposal is waiting for ${account} to approve it.`)]),
  ]);
}
