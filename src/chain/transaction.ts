import { Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { parseReceipt } from './answers.js';
import type { Receipt } from './answers.js';
import { pack } from './pack.js';
import type { ChainView } from './view.js';

/** A transaction for this chain, which lives for that many seconds. */
export async function buildTransaction(
  view: ChainView,
  actions: readonly Action[],
  lifetime: number,
): Promise<Transaction> {
  const { now, referenceBlockId } = await view.info();
  const id = new DataView(Uint8Array.from(referenceBlockId.array).buffer);
  return Transaction.from({
    expiration: Math.floor(now / 1000) + lifetime,
    ref_block_num: id.getUint16(2),
    ref_block_prefix: id.getUint32(8, true),
    actions: [...actions],
  });
}

/** Has the node run the actions unsigned, and keep nothing. */
export async function compute(view: ChainView, actions: readonly Action[]): Promise<Receipt> {
  // An odd lifetime, so that the node does not take it for a repeat of a transaction that we sent.
  const transaction = pack(await buildTransaction(view, actions, 59), []);
  return view.node.read('/v1/chain/compute_transaction', { transaction }, parseReceipt);
}
