import type { Command } from 'commander';
import type { ProposalId } from '../../index.js';
import { badInput, line, parseLevel, refused, requireAgreement, reviewLines } from '../../internal.js';
import { contextOf } from '../context.js';
import type { Context } from '../context.js';
import { confirm, isInteractive, print } from '../terminal.js';
import { deliver, isSignedElsewhere, scheduledWords, prepareSender } from '../deliver.js';
import type { DeliveryOptions } from '../deliver.js';

interface Options extends DeliveryOptions {
  hash?: string;
  full?: boolean;
  exec?: boolean;
}

/** Shows the review and asks for confirmation. Returns the hash of exactly the proposal that was shown. */
async function askForHash(context: Context<Options>, id: ProposalId, level: string): Promise<string> {
  if (!isInteractive()) {
    throw badInput('hash_required', "Without a terminal, approving needs the proposal's hash.", [
      'Read the review with `cyber-msig review PROPOSER NAME`, and then give the hash that it shows with --hash.',
    ]);
  }
  // Load the keys first, so that the signer does not read the whole review and then learn that a key is missing.
  if (!isSignedElsewhere(context.options)) await prepareSender(context);
  const review = await context.client.review(id);
  print(reviewLines(review, context.options.full), process.stderr);
  requireAgreement(review.cross_check);
  if (!(await confirm(`Approve this proposal as ${level}?`, review.findings, review.proposal_name))) {
    throw refused('answered_no', 'You did not confirm the approval, so nothing was sent.');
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
