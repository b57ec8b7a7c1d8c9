// The commands that are one of the contract's actions and nothing more.
import type { Command } from 'commander';
import { contextOf } from '../context.js';
import { deliver } from '../write.js';
import type { WriteOptions } from '../write.js';

function onProposal(verb: 'unapprove' | 'cancel' | 'exec', done: string) {
  return async (command: Command, proposer: string, proposal_name: string, level: string): Promise<void> => {
    const context = contextOf<WriteOptions>(command);
    const action = context.client.actions[verb]({ proposer, proposal_name }, level);
    const scheduled = `${proposal_name} is scheduled, and has not run yet. It is left to a later block, where it can still fail, so check its effect.`;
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
