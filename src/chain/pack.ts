import { Serializer } from '@wharfkit/antelope';
import type { Signature, Transaction } from '@wharfkit/antelope';

/** A transaction as a node's endpoints take it. */
export function pack(transaction: Transaction, signatures: readonly Signature[]): object {
  return {
    signatures: signatures.map(String),
    compression: 0,
    packed_context_free_data: '',
    packed_trx: Serializer.encode({ object: transaction }).hexString,
  };
}
