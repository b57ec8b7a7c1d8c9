import { Serializer, Transaction } from '@wharfkit/antelope';
import type { Bytes } from '@wharfkit/antelope';

/**
 * The transaction at the start of the bytes, and how many bytes follow it.
 * Undefined unless it is in the one encoding that the contract accepts.
 */
export function unpackTransaction(packed: Bytes): { transaction: Transaction; trailing: number } | undefined {
  try {
    const transaction = Serializer.decode({ type: Transaction, data: packed });
    const again = Serializer.encode({ object: transaction });
    const same = again.equals(packed.array.subarray(0, again.length));
    return same ? { transaction, trailing: packed.length - again.length } : undefined;
  } catch {
    return undefined;
  }
}
