import type { Command } from 'commander';
import type { WatchEvent } from '../../index.js';
import { excerpt, formatTime, line } from '../../internal.js';
import { contextOf } from '../context.js';
import { print, printJson } from '../terminal.js';

function eventWords({ event, expiration, outcome }: WatchEvent, account: string): string {
  return {
    requested: `waits for ${account}`,
    ready: 'is ready to be executed',
    expiring: `expires at ${expiration}`,
    expired: 'has expired',
    ended: outcome ? `has ended: it was ${outcome}` : 'has ended',
  }[event];
}

export async function watch(command: Command, account: string): Promise<void> {
  const { client, options } = contextOf(command);
  // Without a reader, such as a notifier that has died, it would go on unheard.
  const reader = new AbortController();
  process.stdout.once('error', () => reader.abort());
  const tell = (event: WatchEvent) => {
    if (options.json) return printJson(event, 0);
    const { proposer, proposal_name, description } = event;
    const text = `${proposal_name} by ${proposer} ${eventWords(event, account)}${description ? `: ${excerpt(description)}` : '.'}`;
    print([line(`${formatTime(Math.floor(Date.now() / 1000) * 1000)}  ${text}`)]);
  };
  await client.watch(account, tell, { signal: reader.signal });
}
