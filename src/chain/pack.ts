import { Serializer } from '@wharfkit/antelope';
import type { Signature, Transaction } from '@wharfkit/antelope';

/** A transaction in the form that a node's endpoints accept. */
export function pack(transaction: Transaction, signatures: readonly Signature[]): object {
  return {
    signatures: signatures.map(String),
    compression: 0,
    packed_context_free_data: '',
    packed_trx: Serializer.encode({ object: transaction }).hexString,
  };
}
