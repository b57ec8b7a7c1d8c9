// Reads an amount as people type it. Nothing is rounded, and an ambiguous amount is always reported.
import { badInput } from '../antelope/errors.js';
import type { InputError } from '../antelope/errors.js';
import { count } from '../antelope/text.js';
import { formatAmount } from '../antelope/tokens.js';
import type { Amount } from '../antelope/tokens.js';
import { warning } from './messages.js';
import type { DraftMessage } from './messages.js';

export const DECIMAL_MARKS = { point: '.', comma: ',' } as const;

export type DecimalMark = keyof typeof DECIMAL_MARKS;

type Figure = Omit<Amount, 'symbol'>;

/** A number's value if read with a decimal point, and if read with a decimal comma. At least one is set. */
export interface WrittenQuantity extends Partial<Record<DecimalMark, Figure>> {
  number: string;
  symbol?: string;
}

const MAX_UNITS = 2n ** 62n - 1n;
const LONGEST = 100;
const EXPECTED = "the amount must be a number and a token's symbol, like 12.5 SYS";
// Thousands come in groups of three digits. In India, the groups before the last have two.
const GROUPED = /^[1-9](?:\d{0,2}([.,'’ ])(?:\d{3}\1)*|\d?,(?:\d\d,)+)\d{3}$/;

const invalid = (cause: string): InputError => badInput('invalid_value', `${cause}.`);

function figureOf(number: string, mark: DecimalMark): Figure | undefined {
  const [whole = '', decimals, ...more] = number.split(DECIMAL_MARKS[mark]);
  const isValid =
    more.length === 0 && /^\d+$/.test(decimals ?? '0') && (/^\d*$/.test(whole) || GROUPED.test(whole));
  return isValid ? { units: BigInt(number.replace(/\D/g, '')), precision: decimals?.length ?? 0 } : undefined;
}

export function parseSymbol(text: string): string {
  if (!/^[A-Za-z]{1,7}$/.test(text.trim())) throw invalid("a token's symbol has 1 to 7 letters, like SYS");
  return text.trim().toUpperCase();
}

/** Reads a number with a symbol before it, after it, or with none. */
export function parseQuantity(given: string): WrittenQuantity {
  if (given.length > LONGEST) throw invalid('the text is too long to be an amount');
  const text = given.trim().replace(/\s+/g, ' ');
  if (/\de[+-]?\d/i.test(text)) {
    throw invalid(
      'the amount has an exponent, so a spreadsheet may have rounded it. Write out all its digits',
    );
  }
  if (/^[A-Za-z]* ?[-−(]/.test(text)) throw invalid('the amount is negative');
  // In "Rs.50", the point belongs to the currency. So only a digit may follow a symbol.
  const [, before, number, after] =
    /^(?:([A-Za-z]{1,7}) ?(?=\d))?\+?([\d.,][\d.,'’ ]*?) ?([A-Za-z]{1,7})?$/.exec(text) ?? [];
  if (!number || (before && after)) throw invalid(EXPECTED);
  const [point, comma] = /\d/.test(number) ? [figureOf(number, 'point'), figureOf(number, 'comma')] : [];
  if (!point && !comma) throw invalid('the amount is not a number');
  if ((point ?? comma)?.units === 0n) throw invalid('the amount is zero');
  return { number, symbol: (before ?? after)?.toUpperCase(), point, comma };
}

/** The decimal mark that the number must have. Undefined for `12` and for `1.250`, which are valid with either. */
export function markShownBy({ point, comma }: WrittenQuantity): DecimalMark | undefined {
  if (point && comma) return undefined;
  return point ? 'point' : 'comma';
}

/** True for `1.250` and `1,250`, where the decimal mark changes the value a thousandfold. */
export function isAmbiguous({ point, comma }: WrittenQuantity): boolean {
  return point !== undefined && comma !== undefined && point.precision !== comma.precision;
}

/** The two possible values of an ambiguous number, each written unambiguously. */
export function bothReadings({ number }: WrittenQuantity, symbol: string): { large: string; small: string } {
  const units = BigInt(number.replace(/\D/g, ''));
  const small = formatAmount({ units: units * 10n, precision: 4, symbol }).replace(/\.?0{2,4} /, ' ');
  return { large: formatAmount({ units, precision: 0, symbol }), small };
}

/** A single amount has no other rows to show its format, so it must use a decimal point, as the chain does. */
export function readSingleAmount(quantity: string): { amount: Amount; messages: DraftMessage[] } {
  const written = parseQuantity(quantity);
  const { number, symbol, point, comma } = written;
  if (!symbol) throw invalid(EXPECTED);
  if (/^\d*,\d+$/.test(number) && !point) {
    throw invalid('the amount has a decimal comma. Use a decimal point instead');
  }
  const amount = { ...((point ?? comma) as Amount), symbol };
  if (!isAmbiguous(written)) return { amount, messages: [] };
  const { large, small } = bothReadings(written, symbol);
  if (number.includes(',')) {
    throw invalid(
      `the comma could mark thousands or decimals. Write ${large} if it marks thousands, or ${small} if it marks decimals`,
    );
  }
  return {
    amount,
    messages: [
      warning(`This draft pays ${small}. If you meant ${large}, write the amount without the point.`),
    ],
  };
}

export function withPrecision({ units, precision: written, symbol }: Amount, precision: number): Amount {
  const [scaled, divisor] = [units * 10n ** BigInt(precision), 10n ** BigInt(written)];
  if (scaled % divisor !== 0n) {
    throw invalid(
      `the amount has too many decimals. ${symbol} has ${count(precision, 'decimal')}, and amounts are never rounded`,
    );
  }
  if (scaled / divisor > MAX_UNITS) throw invalid('the amount is larger than any token allows');
  return { units: scaled / divisor, precision, symbol };
}
