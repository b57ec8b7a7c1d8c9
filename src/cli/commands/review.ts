import type { Command } from 'commander';
import { reviewLines } from '../../internal.js';
import { contextOf } from '../context.js';

export async function review(command: Command, proposer: string, proposal_name: string): Promise<void> {
  const { client, report } = contextOf(command);
  const result = await client.review({ proposer, proposal_name });
  report(result, reviewLines(result));
}
