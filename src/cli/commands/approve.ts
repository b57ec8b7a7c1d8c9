import type { Command } from 'commander';
import type { ProposalId } from '../../index.js';
import { badInput, line, parseLevel, refused, requireAgreement, reviewLines } from '../../internal.js';
import { contextOf } from '../context.js';
import type { Context } from '../context.js';
import { confirm, isInteractive, print } from '../terminal.js';
import { deliver, isHandedOver, scheduledWords, sender } from '../write.js';
import type { WriteOptions } from '../write.js';

interface Options extends WriteOptions {
  hash?: string;
  full?: boolean;
  exec?: boolean;
}

/** The hash of the very review that the signer has seen and said yes to. */
async function askForHash(context: Context<Options>, id: ProposalId, level: string): Promise<string> {
  if (!isInteractive()) {
    throw badInput('hash_required', 'An approval needs a hash, and there is no terminal to ask on.', [
      'Read `cyber-msig review` first, and pass the hash that it shows with --hash.',
    ]);
  }
  // A missing key should not come to light only after the reading.
  if (!isHandedOver(context.options)) await sender(context);
  const review = await context.client.review(id);
  print(reviewLines(review, context.options.full), process.stderr);
  requireAgreement(review.cross_check);
  if (!(await confirm(`Approve this as ${level}?`, review.findings, review.proposal_name))) {
    throw refused('answered_no', 'Not approved. Nothing was sent.');
  }
  return review.hash;
}

export async function approve(
  command: Command,
  proposer: string,
  proposal_name: string,
  signer: string,
): Promise<void> {
  const context = contextOf<Options>(command);
  const [id, level] = [{ proposer, proposal_name }, parseLevel(signer)];
  const hash = context.options.hash ?? (await askForHash(context, id, level));
  const actions = await context.client.prepareApproval(id, level, hash);
  const then = context.options.exec ? await context.client.prepareExecAfter(id, level) : undefined;
  const withExec = Boolean(then?.actions.length);
  const done = `Approved ${proposal_name} as ${level}`;
  await deliver(context, {
    actions: [...actions, ...(then?.actions ?? [])],
    done: `${done}${withExec ? ', and executed it' : ''}.`,
    scheduled: `${done}. ${scheduledWords(proposal_name)}`,
    json: then && { with_exec: withExec, notes: then.notes },
    lines: then?.notes.map((note) => line(note)),
  });
}
