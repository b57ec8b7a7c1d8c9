// The commands that are one of the contract's actions and nothing more.
import type { Command } from 'commander';
import { contextOf } from '../context.js';
import { deliver, writingCommand } from '../write.js';
import type { WriteOptions } from '../write.js';

function onProposal(
  verb: 'unapprove' | 'cancel' | 'exec',
  description: string,
  signer: string,
  done: string,
) {
  return (program: Command): void => {
    const command: Command = writingCommand(
      program,
      `${verb} <proposer> <name> <level>`,
      description,
      `${verb} alice sendtofund ${signer}`,
    ).action(async (proposer: string, proposal_name: string, level: string) => {
      const context = contextOf<WriteOptions>(command);
      const action = context.client.actions[verb]({ proposer, proposal_name }, level);
      await deliver(context, { actions: [action], done: `${done} ${proposal_name}.` });
    });
  };
}

export const unapprove = onProposal(
  'unapprove',
  'withdraw an approval',
  'bob@msig',
  'Withdrew the approval of',
);
export const cancel = onProposal(
  'cancel',
  'erase a proposal: your own, or an expired one',
  'alice',
  'Cancelled',
);
export const exec = onProposal('exec', 'run a proposal that is ready', 'bob', 'Executed');

export function invalidate(program: Command): void {
  const command: Command = writingCommand(
    program,
    'invalidate <level>',
    "void all of the account's approvals, on every proposal",
    'invalidate carol',
  ).action(async (level: string) => {
    const context = contextOf<WriteOptions>(command);
    const actions = [context.client.actions.invalidate(level)];
    await deliver(context, { actions, done: "Voided all of the account's earlier approvals." });
  });
}
