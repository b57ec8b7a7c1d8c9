import type { Command } from 'commander';
import { findingLines, formatDuration, formatTime, isLink, line } from '../../internal.js';
import { contextOf } from '../context.js';
import { readInput } from '../files.js';
import { deliver } from '../write.js';
import type { WriteOptions } from '../write.js';

interface Options extends WriteOptions {
  request?: string[];
  requestFile?: string;
  expires?: string;
  delay?: string;
  description?: string;
}

export async function propose(command: Command, proposer: string, name: string, file: string): Promise<void> {
  const context = contextOf<Options>(command);
  const { request, expires, delay, description } = context.options;
  const actions = isLink(file) ? file : await readInput(file);
  const { requestFile: levels } = context.options;
  const requestFile = levels === undefined ? undefined : await readInput(levels);
  const prepared = await context.client.prepareProposal({
    proposer,
    name,
    actions,
    request,
    requestFile,
    expires,
    delay,
    description,
  });
  const { action, transaction, hash, requested, notes, warnings, findings, effects } = prepared;
  const [expiration, delay_sec] = [
    formatTime(transaction.expiration.toMilliseconds()),
    Number(transaction.delay_sec),
  ];
  await deliver(context, {
    actions: [action],
    done: `Proposed ${name}.`,
    json: {
      hash,
      requested,
      proposal_expiration: expiration,
      proposal_delay_sec: delay_sec,
      notes,
      warnings,
      findings,
      effects,
    },
    lines: [
      line(`Hash        ${hash}`),
      line(`Requested   ${requested.join(', ')}`),
      line(`Expires     ${expiration}`),
      ...(delay_sec > 0 ? [line(`Delay       ${formatDuration(delay_sec)}`)] : []),
      ...findingLines(findings),
      ...notes.map((note) => line(note)),
      ...warnings.map((warning) => line(`Warning: ${warning}`, 0, 'warning')),
    ],
  });
}
