import type { Command } from 'commander';
import { MsigError, RefusedError } from '../../index.js';
import type { Fee, ProposalId } from '../../index.js';
import { count, isPlaceholder, line, parseLevel, splitLevel } from '../../internal.js';
import { contextOf } from '../context.js';
import type { Context } from '../context.js';
import { print, warn, withProgress } from '../terminal.js';
import { feeJson, feeLine, handOver, isHandedOver, sender, unconfirmedLine } from '../write.js';
import type { WriteOptions } from '../write.js';

// Few enough for any chain's CPU limit.
const PER_TRANSACTION = 50;

/** A proposer may cancel at any time, and `cancel` has no hash. So it would erase a live proposal that reused the name. */
const isOwn = (level: string) => (id: ProposalId) => id.proposer === splitLevel(level).actor;

async function cancelAll(
  context: Context<WriteOptions>,
  expired: ProposalId[],
  level: string,
): Promise<void> {
  const { client, options, report } = context;
  const result = { cancelled: [] as ProposalId[], ram_freed: 0, transaction_ids: [] as string[] };
  const blocks: (number | null)[] = [];
  const fees: (Fee | undefined)[] = [];
  const isConfirmed = () => options.dryRun || !blocks.includes(null);
  const summary = () =>
    `${options.dryRun ? 'Would cancel' : isConfirmed() ? 'Cancelled' : 'Asked to cancel'} ${count(result.cancelled.length, 'expired proposal')}, ` +
    `freeing ${count(result.ram_freed, 'byte')} of the proposers' RAM.`;

  async function cancel(candidates: ProposalId[]): Promise<void> {
    if (candidates.length === 0) return;
    const send = await sender(context);
    const own = candidates.filter(isOwn(level));
    const stillExpired = own.length > 0 ? await client.expired(undefined, own) : [];
    const batch = candidates.filter(
      (id) =>
        !own.includes(id) || stillExpired.some(({ proposal_name }) => proposal_name === id.proposal_name),
    );
    if (batch.length === 0) return;
    try {
      const { ramDelta, transactionId, blockNumber, fee } = await send(
        batch.map((id) => client.actions.cancel(id, level)),
      );
      result.cancelled.push(...batch);
      result.ram_freed -= ramDelta;
      if (options.dryRun) return;
      result.transaction_ids.push(transactionId);
      blocks.push(blockNumber ?? null);
      fees.push(fee);
    } catch (error) {
      // One proposal that someone has cancelled meanwhile fails the whole transaction.
      const left = error instanceof RefusedError ? await client.expired(undefined, batch) : batch;
      if (left.length === batch.length) throw error;
      await cancel(left);
    }
  }

  try {
    for (let i = 0; i < expired.length; i += PER_TRANSACTION) {
      await cancel(expired.slice(i, i + PER_TRANSACTION));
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
  const places = result.transaction_ids.flatMap((id, i) => [
    line(`Transaction ${id}${blocks[i] === null ? '' : `, in block ${blocks[i]}`}`),
    ...(fees[i] ? [feeLine(fees[i])] : []),
  ]);
  const paid = fees.some(Boolean) && { fees: fees.map((fee) => (fee ? feeJson(fee) : null)) };
  report(
    {
      ...result,
      ...paid,
      ...(options.dryRun ? { dry_run: true } : { confirmed: isConfirmed(), block_nums: blocks }),
    },
    [
      ...(isConfirmed() ? [line(summary(), 0, 'good')] : [unconfirmedLine(options), line(summary())]),
      ...names,
      ...places,
    ],
  );
}

export async function sweep(command: Command, signer: string): Promise<void> {
  const context = contextOf<WriteOptions>(command);
  const level = parseLevel(signer);
  const found = await withProgress((progress) => context.client.expired(progress));
  let expired = found;
  const leaveOut = (isLeftOut: (id: ProposalId) => boolean, words: string) => {
    const kept = expired.filter((id) => !isLeftOut(id));
    if (kept.length < expired.length) {
      warn(`Left out: ${count(expired.length - kept.length, 'proposal')} ${words}`);
    }
    expired = kept;
  };
  if (isHandedOver(context.options)) {
    leaveOut(
      isOwn(level),
      'of your own. This transaction is signed later, and it would cancel any new proposal that you make under the same name meanwhile. Cancel yours with cyber-msig cancel, or sweep as another account.',
    );
  }
  if (context.options.esr || context.options.webauth) {
    leaveOut(
      (id) => Object.values(id).some(isPlaceholder),
      'with a name that a wallet would take for a placeholder. Sweep with a key for that.',
    );
  }
  if (expired.length === 0 || !isHandedOver(context.options)) return cancelAll(context, expired, level);

  const batch = expired.slice(0, PER_TRANSACTION);
  await handOver(context, {
    actions: batch.map((id) => context.client.actions.cancel(id, level)),
    json: { remaining: found.length - batch.length },
    lines: [line(`This cancels ${batch.length} of ${count(found.length, 'expired proposal')}.`)],
  });
}
