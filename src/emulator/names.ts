import { Name, UInt64 } from '@wharfkit/antelope';
import { numberOf } from '../antelope/names.js';

// Contracts pass the same few names again and again, and WharfKit converts them slowly.
const texts = new Map<bigint, string>();
const values = new Map<string, bigint>();

export function nameText(value: bigint): string {
  let text = texts.get(value);
  if (text === undefined) {
    text = String(Name.from(UInt64.from(String(BigInt.asUintN(64, value)))));
    texts.set(value, text);
  }
  return text;
}

export function nameValue(text: string): bigint {
  let value = values.get(text);
  if (value === undefined) {
    value = numberOf(text);
    values.set(text, value);
  }
  return value;
}
