import { ABIDecoder, Serializer, Transaction } from '@wharfkit/antelope';
import type { Bytes } from '@wharfkit/antelope';
import { NodeDecoder } from './system.js';

export interface Unpacked {
  transaction: Transaction;
  /** How many bytes follow it. */
  trailing: number;
}

/** A contract in C++ reads a varint of any length, and its shifts wrap around. */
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

/** The transaction at the start of the bytes, as a node or a C++ contract reads it. Neither minds overlong varints. */
export function unpackLeniently({ array }: Bytes, reader: 'node' | 'contract'): Unpacked | undefined {
  const data = reader === 'node' ? new NodeDecoder(array) : new ContractDecoder(array);
  try {
    const transaction = Serializer.decode({ type: Transaction, data });
    return { transaction, trailing: array.length - data.getPosition() };
  } catch {
    return undefined;
  }
}

/** The same, but undefined unless it is in the one encoding that cyber.msig accepts. */
export function unpackTransaction(packed: Bytes): Unpacked | undefined {
  const unpacked = unpackLeniently(packed, 'node');
  const used = packed.array.subarray(0, packed.length - (unpacked?.trailing ?? 0));
  return unpacked && Serializer.encode({ object: unpacked.transaction }).equals(used) ? unpacked : undefined;
}
