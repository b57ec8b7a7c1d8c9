import type { Command } from 'commander';
import { reviewLines } from '../../internal.js';
import { contextOf, subcommand } from '../context.js';

export function review(program: Command): void {
  const command: Command = subcommand(
    program,
    'review <proposer> <name>',
    'show what a proposal does, and what it still lacks',
    'review alice sendtofund',
  ).action(async (proposer: string, proposal_name: string) => {
    const { client, report } = contextOf(command);
    const result = await client.review({ proposer, proposal_name });
    report(result, reviewLines(result));
  });
}
