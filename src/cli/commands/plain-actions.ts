// The subcommands that only send one of the contract's actions.
import type { Command } from 'commander';
import { line, parseActor } from '../../internal.js';
import { contextOf } from '../context.js';
import { deliver, scheduledWords } from '../deliver.js';
import type { DeliveryOptions } from '../deliver.js';

function onProposal(verb: 'unapprove' | 'cancel' | 'exec', done: string) {
  return async (command: Command, proposer: string, proposal_name: string, level: string): Promise<void> => {
    const context = contextOf<DeliveryOptions>(command);
    const action = context.client.actions[verb]({ proposer, proposal_name }, level);
    const scheduled = scheduledWords(proposal_name);
    await deliver(context, { actions: [action], done: `${done} ${proposal_name}.`, scheduled });
  };
}

export const unapprove = onProposal('unapprove', 'Withdrew the approval of');
export const cancel = onProposal('cancel', 'Cancelled');
export const exec = onProposal('exec', 'Executed');

export async function invalidate(command: Command, level: string): Promise<void> {
  const context = contextOf<DeliveryOptions>(command);
  const actions = [context.client.actions.invalidate(level)];
  await deliver(context, { actions, done: `Invalidated all earlier approvals by ${parseActor(level)}.` });
}

export async function decline(
  command: Command,
  proposer: string,
  proposal_name: string,
  level: string,
): Promise<void> {
  const context = contextOf<DeliveryOptions & { reason?: string }>(command);
  const { actions, notes } = await context.client.prepareDecline(
    { proposer, proposal_name },
    level,
    context.options.reason,
  );
  // The only note is that the contract cannot record a decline.
  const done =
    notes.length > 0
      ? `Withdrew the approval of ${proposal_name}.`
      : `Declined ${proposal_name}. A decline is not a veto. You can still approve the proposal later.`;
  await deliver(context, { actions, done, json: { notes }, lines: notes.map((note) => line(note)) });
}
