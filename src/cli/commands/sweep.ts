import type { Command } from 'commander';
import { MsigError } from '../../index.js';
import type { ProposalId } from '../../index.js';
import { count, line, parseLevel } from '../../internal.js';
import { contextOf } from '../context.js';
import type { Context } from '../context.js';
import { print, withProgress } from '../terminal.js';
import { handOver, isHandedOver, sender } from '../write.js';
import type { WriteOptions } from '../write.js';

// Few enough for any chain's CPU limit.
const PER_TRANSACTION = 50;

async function cancelAll(
  context: Context<WriteOptions>,
  expired: ProposalId[],
  level: string,
): Promise<void> {
  const { client, options, report } = context;
  const result = { cancelled: [] as ProposalId[], ram_freed: 0, transaction_ids: [] as string[] };
  const summary = () =>
    `${options.dryRun ? 'Would cancel' : 'Cancelled'} ${count(result.cancelled.length, 'expired proposal')}, ` +
    `freeing ${count(result.ram_freed, 'byte')} of the proposers' RAM.`;
  try {
    const send = expired.length > 0 ? await sender(context) : undefined;
    while (send && result.cancelled.length < expired.length) {
      const batch = expired.slice(result.cancelled.length, result.cancelled.length + PER_TRANSACTION);
      const { ramDelta, transactionId } = await send(batch.map((id) => client.actions.cancel(id, level)));
      result.cancelled.push(...batch);
      result.ram_freed -= ramDelta;
      if (!options.dryRun) result.transaction_ids.push(transactionId);
    }
  } catch (error) {
    if (error instanceof MsigError && result.cancelled.length > 0) {
      print([line(`${summary()} Then:`)], process.stderr);
    }
    throw error;
  }
  const names = result.cancelled.map(({ proposer, proposal_name }) =>
    line(`${proposer} ${proposal_name}`, 1),
  );
  report({ ...result, dry_run: options.dryRun }, [line(summary(), 0, 'good'), ...names]);
}

export async function sweep(command: Command, signer: string): Promise<void> {
  const context = contextOf<WriteOptions>(command);
  const level = parseLevel(signer);
  const expired = await withProgress((progress) => context.client.expired(progress));
  if (expired.length === 0 || !isHandedOver(context.options)) return cancelAll(context, expired, level);

  const batch = expired.slice(0, PER_TRANSACTION);
  await handOver(context, {
    actions: batch.map((id) => context.client.actions.cancel(id, level)),
    json: { remaining: expired.length - batch.length },
    lines: [line(`This cancels ${batch.length} of ${count(expired.length, 'expired proposal')}.`)],
  });
}
