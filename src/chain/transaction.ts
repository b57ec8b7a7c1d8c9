import { Transaction } from '@wharfkit/antelope';
import type { Action, Checksum256 } from '@wharfkit/antelope';
import type { Level } from '../antelope/authority/permissions.js';
import { rawAction } from '../antelope/builders.js';
import type { NodeError, RefusedError } from '../antelope/errors.js';
import { quote } from '../antelope/text.js';
import type { ChainView } from './view.js';

/** Builds a transaction that refers to this block, and expires after `lifetime` seconds. */
export function transactionAt(
  now: number,
  blockId: Checksum256,
  actions: readonly Action[],
  lifetime: number,
): Transaction {
  const id = new DataView(Uint8Array.from(blockId.array).buffer);
  return Transaction.from({
    expiration: Math.floor(now / 1000) + lifetime,
    ref_block_num: id.getUint16(2),
    ref_block_prefix: id.getUint32(8, true),
    actions: [...actions],
  });
}

/** Builds a transaction for signing. It refers to an irreversible block, so that a fork cannot make it invalid. */
export async function buildTransaction(
  view: ChainView,
  actions: readonly Action[],
  lifetime: number,
): Promise<Transaction> {
  const { now, irreversibleId } = await view.info();
  return transactionAt(now, irreversibleId, actions, lifetime);
}

/** Whether the node rejected the reference block or expiration, because its head differs from the one that we read. */
export function isAboutHeader({ exception = '' }: RefusedError): boolean {
  return /^(invalid_ref_block|expired_tx|tx_exp_too_far)_exception$/.test(exception);
}

export function headerFault({ node }: ChainView, refusal: RefusedError): NodeError {
  return node
    .fault(
      'node_inconsistent',
      `gave inconsistent answers about the latest block, perhaps because one of its servers lags. It said ${quote(refusal.message)}`,
    )
    .causedBy(refusal);
}

/** An action that does nothing. Placed first, it makes its authorizer pay for the transaction's CPU and NET. */
export function payingAction(payer: Level): Action {
  return rawAction('eosio.null', 'nonce', payer);
}

export const isPayingAction = ({ account, name }: Action): boolean =>
  account.equals('eosio.null') && name.equals('nonce');
