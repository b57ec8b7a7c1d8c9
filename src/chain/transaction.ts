import { Transaction } from '@wharfkit/antelope';
import type { Action, Checksum256 } from '@wharfkit/antelope';
import type { Level } from '../antelope/authority/permissions.js';
import { rawAction } from '../antelope/builders.js';
import type { NodeError, RefusedError } from '../antelope/errors.js';
import { quote } from '../antelope/text.js';
import type { ChainView } from './view.js';

/** A transaction that lives for that many seconds, on any chain that has this block. */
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

/** A transaction to be signed. It refers to an irreversible block, so that no fork can void it. */
export async function buildTransaction(
  view: ChainView,
  actions: readonly Action[],
  lifetime: number,
): Promise<Transaction> {
  const { now, irreversibleId } = await view.info();
  return transactionAt(now, irreversibleId, actions, lifetime);
}

/** The node has another view of the chain's head than the one that the header was made from. */
export function isAboutHeader({ exception = '' }: RefusedError): boolean {
  return /^(invalid_ref_block|expired_tx|tx_exp_too_far)_exception$/.test(exception);
}

export function headerFault({ node }: ChainView, { message }: RefusedError): NodeError {
  return node.fault(
    'node_inconsistent',
    `disagrees with itself about the last block, as when a back end lags: ${quote(message)}`,
  );
}

/** An action that does nothing. The first to authorize a transaction pays for its CPU and NET. */
export function payingAction(payer: Level): Action {
  return rawAction('eosio.null', 'nonce', payer);
}

export const isPayingAction = ({ account, name }: Action): boolean =>
  account.equals('eosio.null') && name.equals('nonce');
