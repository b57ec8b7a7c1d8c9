import type { Command } from 'commander';
import { MsigError, RefusedError } from '../../index.js';
import type { Fee, ProposalId } from '../../index.js';
import { count, isPlaceholder, line, parseLevel, splitLevel } from '../../internal.js';
import { contextOf } from '../context.js';
import type { Context } from '../context.js';
import { print, warn, withProgress } from '../terminal.js';
import {
  feeJson,
  feeLine,
  printForSigning,
  isSignedElsewhere,
  prepareSender,
  unconfirmedLine,
} from '../deliver.js';
import type { DeliveryOptions } from '../deliver.js';

// This many cancellations fit within any chain's CPU limit.
const PER_TRANSACTION = 50;

/**
 * The signer's own proposals need extra care. A proposer may cancel at any time and `cancel` takes no hash, so the
 * action would also erase a live proposal that has reused an expired proposal's name.
 */
const isOwn = (level: string) => (id: ProposalId) => id.proposer === splitLevel(level).actor;

async function cancelAll(
  context: Context<DeliveryOptions>,
  expired: ProposalId[],
  level: string,
): Promise<void> {
  const { client, options, report } = context;
  const result = { cancelled: [] as ProposalId[], ram_freed: 0, transaction_ids: [] as string[] };
  const blocks: (number | null)[] = [];
  const fees: (Fee | undefined)[] = [];
  const isConfirmed = () => options.dryRun || !blocks.includes(null);
  const summary = () =>
    `${options.dryRun ? 'Would cancel' : isConfirmed() ? 'Cancelled' : 'Tried to cancel'} ${count(result.cancelled.length, 'expired proposal')}, ` +
    `freeing ${count(result.ram_freed, 'byte')} of the proposers' RAM.`;

  async function cancel(candidates: ProposalId[]): Promise<void> {
    if (candidates.length === 0) return;
    const send = await prepareSender(context);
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
      // If someone else has cancelled one of these proposals in the meantime, the whole transaction fails.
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
      print([line(`${summary()} The sweep then stopped with this error:`)], process.stderr);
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
  const context = contextOf<DeliveryOptions>(command);
  const level = parseLevel(signer);
  const found = await withProgress((progress) => context.client.expired(progress));
  let expired = found;
  const leaveOut = (isLeftOut: (id: ProposalId) => boolean, words: string) => {
    const kept = expired.filter((id) => !isLeftOut(id));
    if (kept.length < expired.length) {
      warn(`Skipped ${count(expired.length - kept.length, 'proposal')} ${words}`);
    }
    expired = kept;
  };
  if (isSignedElsewhere(context.options)) {
    leaveOut(
      isOwn(level),
      'of your own. This transaction is signed later, so it could cancel a new proposal that you make under the same name in the meantime. Use `cyber-msig cancel` for your own proposals, or sweep as a different account.',
    );
  }
  if (context.options.esr || context.options.webauth) {
    leaveOut(
      (id) => Object.values(id).some(isPlaceholder),
      'with a name that a wallet would replace, because signing requests use that name as a placeholder. To include such proposals, sweep without --esr or --webauth.',
    );
  }
  if (expired.length === 0 || !isSignedElsewhere(context.options)) return cancelAll(context, expired, level);

  const batch = expired.slice(0, PER_TRANSACTION);
  await printForSigning(context, {
    actions: batch.map((id) => context.client.actions.cancel(id, level)),
    json: { remaining: found.length - batch.length },
    lines: [line(`This transaction cancels ${batch.length} of ${count(found.length, 'expired proposal')}.`)],
  });
}
