// An amount as people type it. What could be read in two ways is refused, and nothing is rounded.
import { badInput } from '../antelope/errors.js';
import type { InputError } from '../antelope/errors.js';
import { count } from '../antelope/text.js';
import type { Amount } from '../antelope/tokens.js';

/** The marks that can stand before the decimals where the amount comes from. */
export interface Notation {
  allowsComma: boolean;
  /** Whether `1.250` is surely not a thousand and a quarter. */
  trustsPoint: boolean;
}

const MAX_UNITS = 2n ** 62n - 1n;
const LONGEST = 100;

const invalid = (cause: string): InputError => badInput('invalid_value', `${cause}.`);

function splitNumber(
  text: string,
  { allowsComma, trustsPoint }: Notation,
): [whole: string, decimals: string] {
  if (/^[1-9]\d{0,2},\d{3}$/.test(text) || (!trustsPoint && /^[1-9]\d{0,2}\.\d{3}$/.test(text))) {
    throw invalid(
      'it is ambiguous: the mark could stand before the decimals or between thousands. Write one digit more or none',
    );
  }
  const plain = /^(\d*)(?:([.,])(\d+))?$/.exec(text);
  if (plain?.[2] === ',' && !allowsComma) throw invalid('it has a decimal comma. Write it with a point');
  if (plain) return [plain[1] ?? '', plain[3] ?? ''];
  const grouped = /^([1-9]\d{0,2}([.,'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(text);
  if (!grouped) throw invalid('it is not a number');
  return [(grouped[1] as string).replace(/\D/g, ''), grouped[3] ?? ''];
}

/** With as many decimals as were written. */
export function parseQuantity(
  given: string,
  notation: Notation = { allowsComma: false, trustsPoint: true },
): Amount {
  if (given.length > LONGEST) throw invalid('it is too long for an amount');
  const text = given.trim().replace(/\s+/g, ' ');
  if (/\de[+-]?\d/i.test(text)) {
    throw invalid('it has an exponent, and a spreadsheet may have rounded it. Write it out');
  }
  if (/^[-−(]/.test(text)) throw invalid('it is negative');
  const [, number, symbol] = /^\+?(.*\d) ?([A-Za-z]{1,7})$/.exec(text) ?? [];
  if (!number || !symbol) throw invalid('it must be a number and then a symbol, like 12.5 SYS');
  const [whole, decimals] = splitNumber(number, notation);
  const units = BigInt(whole + decimals);
  if (units === 0n) throw invalid('it is zero');
  return { units, precision: decimals.length, symbol: symbol.toUpperCase() };
}

export function withPrecision({ units, precision: written, symbol }: Amount, precision: number): Amount {
  const [scaled, divisor] = [units * 10n ** BigInt(precision), 10n ** BigInt(written)];
  if (scaled % divisor !== 0n) {
    throw invalid(`${symbol} has ${count(precision, 'decimal')}, and nothing is rounded`);
  }
  if (scaled / divisor > MAX_UNITS) throw invalid('it is more than a token can hold');
  return { units: scaled / divisor, precision, symbol };
}
