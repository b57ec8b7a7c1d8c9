import type { Command } from 'commander';
import type { WatchEvent } from '../../index.js';
import { formatTime, gateAdvice, line, parseActor } from '../../internal.js';
import { contextOf } from '../context.js';
import { descriptionWords } from '../summaries.js';
import { print, printJson, warningLine } from '../terminal.js';

function eventWords({ event, expiration, outcome, ended_in }: WatchEvent, account: string): string {
  return {
    requested: `requests approval from ${account}`,
    ready: 'is ready to be executed',
    expiring: `expires at ${expiration}`,
    expired: 'has expired',
    ended: outcome ? `was ${outcome} in transaction ${ended_in}` : 'has ended (it was executed or cancelled)',
  }[event];
}

function repeatWords({ proposer, proposal_name, outcome }: NonNullable<WatchEvent['repeats']>): string {
  const warning = `This proposal has the same transaction as an earlier proposal, ${proposal_name} by ${proposer}`;
  return outcome
    ? `${warning}, which was ${outcome}. Executing this proposal would repeat the same actions. Check that this is intended before you approve.`
    : `${warning}, which may have been executed. Before you approve, check whether it was.`;
}

export async function watch(command: Command, name: string): Promise<void> {
  const { client, options } = contextOf(command);
  const account = parseActor(name);
  // Stop when the output is closed, for example because a notifier has died. Otherwise the events would be lost silently.
  const reader = new AbortController();
  process.stdout.once('error', () => reader.abort());
  const tell = (event: WatchEvent) => {
    if (options.json) return printJson(event, 0);
    const { proposer, proposal_name, summary, description, hash, gates = [], repeats } = event;
    const warnings = [...gates.map(gateAdvice), ...(repeats ? [repeatWords(repeats)] : [])];
    const says = description ? ` ${descriptionWords(proposer, description)}` : '';
    const text = `${proposal_name} by ${proposer} (hash ${hash.slice(0, 8)}) ${eventWords(event, account)}. Summary (not a review): ${summary}.${says}`;
    print([
      line(`${formatTime(Math.floor(Date.now() / 1000) * 1000)}  ${text}`),
      ...warnings.map((warning) => ({ ...warningLine(warning), indent: 1 })),
    ]);
  };
  await client.watch(account, tell, { signal: reader.signal });
}
