// The ABI's built-in types. WharfKit reads and writes their bytes, and this file adds strict checks of their JSON.
import {
  Asset,
  Bytes,
  Int128,
  Int16,
  Int32,
  Int64,
  Int8,
  Name,
  PublicKey,
  Signature,
  UInt128,
  UInt16,
  UInt32,
  UInt64,
  UInt8,
} from '@wharfkit/antelope';
import type { ABIDecoder, ABIEncoder } from '@wharfkit/antelope';
import { badInput } from '../errors.js';
import { parsePublicKey } from '../keys.js';
import { parseHex, parseName } from '../names.js';
import { excerpt } from '../text.js';
import { parseDate } from '../time.js';
import { asText, mismatch, Numeral } from './json.js';
import type { Json } from './json.js';
import { readAsset, readFloat, readInteger, readSymbol, readSymbolCode } from './numbers.js';

export interface Builtin {
  write(encoder: ABIEncoder, value: unknown): void;
  read(decoder: ABIDecoder): Json;
}

interface Writable {
  toABI(encoder: ABIEncoder): void;
}

interface WharfType {
  from(text: string): Writable;
  fromABI(decoder: ABIDecoder): unknown;
}

/** A type that is written as a string in JSON. */
function textual(type: Pick<WharfType, 'fromABI'>, parse: (value: unknown) => Writable): Builtin {
  return {
    write: (encoder, value) => parse(value).toABI(encoder),
    read: (decoder) => String(type.fromABI(decoder)),
  };
}

function integer(type: WharfType, bits: number, signed: boolean): Builtin {
  const { write, read } = textual(type, (value) => type.from(String(readInteger(value, bits, signed))));
  return { write, read: bits > 32 ? read : (decoder) => Number(read(decoder)) };
}

function fixedHex(size: number): Builtin {
  return {
    write: (encoder, value) =>
      encoder.writeArray(value === '' ? new Uint8Array(size) : parseHex(asText(value), size).array),
    read: (decoder) => Bytes.from(decoder.readArray(size)).hexString,
  };
}

/** A key or a signature. The error has neither the value nor a `cause`, because the value might be a private key. */
function checksummed(type: WharfType, what: string, parse = (text: string) => type.from(text)): Builtin {
  return textual(type, (value) => {
    try {
      return parse(asText(value).trim());
    } catch {
      throw badInput('invalid_value', `this is not a valid ${what}.`);
    }
  });
}

/** A time stored as a number of ticks since an epoch. `tick` and `epoch` are in microseconds. */
function time(ticks: Builtin, tick: bigint, epoch = 0n): Builtin {
  return {
    write(encoder, value) {
      const text = asText(value, 'an ISO date in quotes');
      const elapsed = parseDate(text) - epoch;
      if (elapsed % tick !== 0n) {
        throw badInput('invalid_value', `${excerpt(text)} is more precise than this field can store.`);
      }
      try {
        ticks.write(encoder, String(elapsed / tick));
      } catch (error) {
        throw badInput('invalid_value', `${excerpt(text)} is out of this field's range.`).causedBy(error);
      }
    },
    read(decoder) {
      const micros = BigInt(ticks.read(decoder) as string | number) * tick + epoch;
      const fraction = ((micros % 1_000_000n) + 1_000_000n) % 1_000_000n;
      const second = new Date(Number((micros - fraction) / 1000n)).toISOString().slice(0, -5);
      return fraction === 0n ? second : `${second}.${String(fraction).padStart(6, '0').replace(/000$/, '')}`;
    },
  };
}

const bool: Builtin = {
  write(encoder, value) {
    // A node prints 0 and 1.
    const text =
      value instanceof Numeral ? value.text : typeof value === 'boolean' ? String(Number(value)) : value;
    if (text !== '0' && text !== '1') throw mismatch('true or false', value);
    encoder.writeByte(Number(text));
  },
  read: (decoder) => decoder.readByte() !== 0,
};

/**
 * Like cleos, accepts a boolean, null or a whole number as a string. Fractions and very large numbers are refused,
 * because cleos would change their digits.
 */
function looseText(value: unknown): string {
  if (value instanceof Numeral && /^(0|-?[1-9]\d{0,17})$/.test(value.text)) return value.text;
  return typeof value === 'boolean' ? String(value) : asText(value ?? '');
}

/** Stored as the number of bits and then the bits, lowest first. The JSON string has the highest bit first. */
const bitset: Builtin = {
  write(encoder, value) {
    const expected = 'a string of 0s and 1s';
    const bits = asText(value, expected).trim();
    if (/[^01]/.test(bits)) throw mismatch(expected, value);
    encoder.writeVaruint32(bits.length);
    for (let end = bits.length; end > 0; end -= 8) {
      encoder.writeByte(parseInt(bits.slice(Math.max(0, end - 8), end), 2));
    }
  },
  read(decoder) {
    const size = decoder.readVaruint32();
    const bytes = Array.from(decoder.readArray(Math.ceil(size / 8)), (byte) =>
      byte.toString(2).padStart(8, '0'),
    );
    return bytes
      .reverse()
      .join('')
      .slice(8 * bytes.length - size);
  },
};

const string: Builtin = {
  write(encoder, value) {
    const text = looseText(value);
    if (/\p{Cs}/u.test(text)) {
      throw badInput(
        'invalid_value',
        'the text contains half of a surrogate pair, which UTF-8 cannot store.',
      );
    }
    encoder.writeString(text);
  },
  read: (decoder) => decoder.readString(),
};

const uint32 = integer(UInt32, 32, false);
const int64 = integer(Int64, 64, true);

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>(
  Object.entries({
    bool,
    bitset,
    string,
    uint32,
    int64,
    int8: integer(Int8, 8, true),
    int16: integer(Int16, 16, true),
    int32: integer(Int32, 32, true),
    int128: integer(Int128, 128, true),
    uint8: integer(UInt8, 8, false),
    uint16: integer(UInt16, 16, false),
    uint64: integer(UInt64, 64, false),
    uint128: integer(UInt128, 128, false),
    varint32: {
      write: (encoder, value) => encoder.writeVarint32(Number(readInteger(value, 32, true))),
      read: (decoder) => decoder.readVarint32(),
    },
    varuint32: {
      write: (encoder, value) => encoder.writeVaruint32(Number(readInteger(value, 32, false))),
      read: (decoder) => decoder.readVaruint32(),
    },
    float32: {
      write: (encoder, value) => encoder.writeFloat(readFloat(value, Math.fround), 4),
      read: (decoder) => decoder.readFloat(4),
    },
    float64: {
      write: (encoder, value) => encoder.writeFloat(readFloat(value, Number), 8),
      read: (decoder) => decoder.readFloat(8),
    },
    float128: fixedHex(16),
    checksum160: fixedHex(20),
    checksum256: fixedHex(32),
    checksum512: fixedHex(64),
    bytes: textual(Bytes, (value) => parseHex(asText(value, 'hex in quotes'))),
    name: textual(Name, (value) => Name.from(parseName(asText(value, 'a name in quotes'), true))),
    asset: textual(Asset, readAsset),
    symbol: textual(Asset.Symbol, readSymbol),
    symbol_code: {
      write: (encoder, value) => Asset.SymbolCode.from(readSymbolCode(value)).toABI(encoder),
      // WharfKit prints the empty symbol code as a zero byte.
      read: (decoder) => String(Asset.SymbolCode.fromABI(decoder)).replace(/^\0$/, ''),
    },
    public_key: checksummed(PublicKey, 'public key', parsePublicKey),
    signature: checksummed(Signature, 'signature'),
    time_point: time(int64, 1n),
    time_point_sec: time(uint32, 1_000_000n),
    block_timestamp_type: time(uint32, 500_000n, 946_684_800_000_000n),
  } satisfies Record<string, Builtin>),
);
