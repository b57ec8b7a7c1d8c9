// The commands that are one of the contract's actions and nothing more.
import type { Command } from 'commander';
import { line } from '../../internal.js';
import { contextOf } from '../context.js';
import { deliver, scheduledWords } from '../write.js';
import type { WriteOptions } from '../write.js';

function onProposal(verb: 'unapprove' | 'cancel' | 'exec', done: string) {
  return async (command: Command, proposer: string, proposal_name: string, level: string): Promise<void> => {
    const context = contextOf<WriteOptions>(command);
    const action = context.client.actions[verb]({ proposer, proposal_name }, level);
    const scheduled = scheduledWords(proposal_name);
    await deliver(context, { actions: [action], done: `${done} ${proposal_name}.`, scheduled });
  };
}

export const unapprove = onProposal('unapprove', 'Withdrew the approval of');
export const cancel = onProposal('cancel', 'Cancelled');
export const exec = onProposal('exec', 'Executed');

export async function invalidate(command: Command, level: string): Promise<void> {
  const context = contextOf<WriteOptions>(command);
  const actions = [context.client.actions.invalidate(level)];
  await deliver(context, { actions, done: "Voided all of the account's earlier approvals." });
}

export async function decline(
  command: Command,
  proposer: string,
  proposal_name: string,
  level: string,
): Promise<void> {
  const context = contextOf<WriteOptions & { reason?: string }>(command);
  const { actions, notes } = await context.client.prepareDecline(
    { proposer, proposal_name },
    level,
    context.options.reason,
  );
  // The only note is that the contract cannot record a decline.
  const done =
    notes.length > 0
      ? `Withdrew the approval of ${proposal_name}.`
      : `Declined ${proposal_name}. That is no veto, and you can still approve it.`;
  await deliver(context, { actions, done, json: { notes }, lines: notes.map((note) => line(note)) });
}
