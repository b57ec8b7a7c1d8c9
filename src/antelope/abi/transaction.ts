import { ABIDecoder, Serializer, Transaction } from '@wharfkit/antelope';
import type { Bytes } from '@wharfkit/antelope';
import { NodeDecoder } from './system.js';

export interface Unpacked {
  transaction: Transaction;
  /** The number of bytes after the transaction. */
  trailing: number;
}

/** Reads varints as a C++ contract does: a varint can have any length, and the shifts wrap around. */
export class ContractDecoder extends ABIDecoder {
  override readVaruint32(): number {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = this.readByte();
      value |= (byte & 0x7f) << shift;
    }
    return value >>> 0;
  }
}

/** Reads the transaction at the start of the bytes as a node or a C++ contract would. Both accept overlong varints. */
export function unpackLeniently({ array }: Bytes, reader: 'node' | 'contract'): Unpacked | undefined {
  const data = reader === 'node' ? new NodeDecoder(array) : new ContractDecoder(array);
  try {
    const transaction = Serializer.decode({ type: Transaction, data });
    return { transaction, trailing: array.length - data.getPosition() };
  } catch {
    return undefined;
  }
}

/** Like `unpackLeniently`, but returns undefined unless the encoding is the canonical one that cyber.msig requires. */
export function unpackTransaction(packed: Bytes): Unpacked | undefined {
  const unpacked = unpackLeniently(packed, 'node');
  const used = packed.array.subarray(0, packed.length - (unpacked?.trailing ?? 0));
  return unpacked && Serializer.encode({ object: unpacked.transaction }).equals(used) ? unpacked : undefined;
}
