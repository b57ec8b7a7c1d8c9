// Strict readers for numbers. WharfKit's readers would round, wrap or clamp a value that does not fit.
import { Asset, Int64 } from '@wharfkit/antelope';
import { badInput } from '../errors.js';
import type { InputError } from '../errors.js';
import { excerpt } from '../text.js';
import { asText, mismatch, Numeral } from './json.js';

const MAX_AMOUNT = 2n ** 62n - 1n;
const MAX_PRECISION = 18;

function numberText(value: unknown, pattern: RegExp, expected: string): string {
  const text = value instanceof Numeral ? value.text : typeof value === 'number' ? String(value) : value;
  if (typeof text === 'string' && text.length < 400 && pattern.test(text.trim())) return text.trim();
  if (typeof text === 'string' && /\d,\d/.test(text)) throw commaError(text);
  throw mismatch(expected, value);
}

function commaError(text: string): InputError {
  const advice = 'Write it with a decimal point and no thousands separators, like 1234.5000.';
  return badInput(
    'invalid_value',
    `${excerpt(text)} has a comma, which could be a decimal comma or a thousands separator.`,
    [advice],
  );
}

function inRange(value: bigint, bits: number, signed: boolean, shown: string): bigint {
  const [least, most] = signed
    ? [-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n]
    : [0n, 2n ** BigInt(bits) - 1n];
  if (value < least || value > most) {
    throw badInput('invalid_value', `${shown} is out of range. It must be between ${least} and ${most}.`);
  }
  return value;
}

export function readInteger(value: unknown, bits: number, signed: boolean): bigint {
  if (typeof value === 'boolean') return BigInt(value);
  // Older nodes print a 128-bit integer as hex bytes, lowest first.
  if (bits === 128 && typeof value === 'string' && /^0x[0-9a-f]{32}$/i.test(value)) {
    const unsigned = BigInt(`0x${value.slice(2).match(/../g)?.reverse().join('')}`);
    return signed ? BigInt.asIntN(bits, unsigned) : unsigned;
  }
  // The string "1.000" could mean a thousand, so only a JSON number may end in zero decimals.
  const text = numberText(
    value,
    value instanceof Numeral ? /^-?\d+(\.0+)?$/ : /^[+-]?\d+$/,
    'a whole number',
  );
  return inRange(BigInt(text.replace(/\..*/, '')), bits, signed, text);
}

export function readFloat(value: unknown, round: (exact: number) => number): number {
  const text = numberText(value, /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, 'a number');
  const rounded = round(Number(text));
  const underflows = rounded === 0 && /^[^e]*[1-9]/i.test(text);
  if (!Number.isFinite(rounded) || underflows) throw badInput('invalid_value', `${text} is out of range.`);
  return rounded;
}

export function readSymbolCode(value: unknown): string {
  const code = asText(value).trim();
  if (!/^[A-Z]{0,7}$/.test(code)) throw mismatch('a symbol of up to 7 capital letters', value);
  return code;
}

export function readSymbol(value: unknown): Asset.Symbol {
  const [, precision, code] = /^(\d{1,2}),(.*)$/.exec(asText(value).trim() || '0,') ?? [];
  if (!(Number(precision) <= MAX_PRECISION)) {
    throw mismatch(`a symbol like "4,SYS", with at most ${MAX_PRECISION} decimals`, value);
  }
  return Asset.Symbol.fromParts(readSymbolCode(code), Number(precision));
}

export function readAsset(value: unknown): Asset {
  const expected = 'an amount like "10.0000 SYS"';
  const text = asText(value, expected).trim();
  if (/\d,\d/.test(text)) throw commaError(text);
  // A node prints an amount that was never set as zero with an empty symbol.
  const match =
    /^(0)(?:\.(0{1,18}))? ()$/.exec(value as string) ??
    /^([+-]?\d{1,40})(?:\.(\d{1,18}))?\s+(\S+)$/.exec(text);
  if (!match) throw mismatch(expected, value);
  const [, whole, decimals = '', code] = match;
  const units = BigInt(whole + decimals);
  if (units > MAX_AMOUNT || units < -MAX_AMOUNT) {
    throw badInput('invalid_value', `${excerpt(text)} is out of range for an amount.`);
  }
  return new Asset(Int64.from(String(units)), Asset.Symbol.fromParts(readSymbolCode(code), decimals.length));
}
