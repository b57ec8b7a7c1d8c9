import type { Action } from '@wharfkit/antelope';
import type { Command } from 'commander';
import type { PreparedProposal, ProposalId } from '../../index.js';
import {
  badInput,
  dryRunWords,
  findingLines,
  formatDuration,
  formatTime,
  line,
  listed,
  parseLevel,
  proposalNamedIn,
  refused,
  unmeasuredWords,
} from '../../internal.js';
import { contextOf } from '../context.js';
import type { Context } from '../context.js';
import { readActionFiles, readInput } from '../files.js';
import { canAsk, confirm, print, warningLine } from '../terminal.js';
import { deliver } from '../deliver.js';
import type { DeliveryOptions } from '../deliver.js';

interface Options extends DeliveryOptions {
  request?: string[];
  requestFile?: string;
  expires?: string;
  delay?: string;
  description?: string;
  approve?: string;
}

async function approvalOf(
  { client, options }: Context<Options>,
  { action, hash, requested, findings }: PreparedProposal,
  level: string,
): Promise<Action> {
  if (!requested.includes(level)) {
    throw badInput('invalid_value', `--approve: The proposal does not request approval from ${level}.`, [
      `Give one of the requested permissions: ${listed(requested, 30)}.`,
    ]);
  }
  const id = proposalNamedIn(action) as ProposalId;
  if (findings.some(({ severity }) => severity === 'danger') && !options.dryRun && canAsk()) {
    print(findingLines(findings), process.stderr);
    if (
      !(await confirm(`Propose this transaction, and approve it as ${level}?`, findings, id.proposal_name))
    ) {
      throw refused('answered_no', 'You did not confirm the proposal, so nothing was sent.');
    }
  }
  return client.actions.approve(id, level, hash);
}

export async function propose(
  command: Command,
  proposer: string,
  name: string,
  file: string,
  more: string[],
): Promise<void> {
  const context = contextOf<Options>(command);
  const { request, expires, delay, description } = context.options;
  const approver = context.options.approve === undefined ? undefined : parseLevel(context.options.approve);
  const actions = await readActionFiles([file, ...more]);
  const { requestFile: requestPath } = context.options;
  const requestFile = requestPath === undefined ? undefined : await readInput(requestPath);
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
    actions: [action, ...(approver ? [await approvalOf(context, prepared, approver)] : [])],
    done: `Proposed ${name}${approver ? `, and approved it as ${approver}` : ''}.`,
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
      ...(prepared.dry_run.outcome === 'unknown' ? [line(dryRunWords(prepared.dry_run), 0, 'warning')] : []),
      ...(effects.measured ? [] : [line(unmeasuredWords(effects), 0, 'warning')]),
      ...notes.map((note) => line(note)),
      ...warnings.map(warningLine),
    ],
  });
}
