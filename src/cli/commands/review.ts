import type { Command } from 'commander';
import type { ReviewedAction } from '../../index.js';
import { REVIEW_COLUMNS, reviewLines } from '../../internal.js';
import { readBuilds } from '../builds.js';
import { contextOf } from '../context.js';
import { print, printJson, warn } from '../terminal.js';

export async function review(command: Command, proposer: string, proposal_name: string): Promise<void> {
  const { client, options } = contextOf<{ full?: boolean; compare?: string; since?: string }>(command);
  const compare = options.compare === undefined ? undefined : await readBuilds(options.compare);
  const result = await client.review({ proposer, proposal_name }, { compare, since: options.since });
  if (compare && !hasComparison(result.actions)) {
    warn('--compare has nothing to compare, because the review found no code or ABI in the proposal.');
  }
  if (options.json) printJson(result);
  else print(reviewLines(result, options.full), process.stdout, REVIEW_COLUMNS);
}

function hasComparison(actions: readonly ReviewedAction[] = []): boolean {
  return actions.some(
    ({ code, abi, actions, inline, target }) =>
      code ?? abi ?? [actions, inline, target?.actions].some(hasComparison),
  );
}
