// Separates a payroll's totals rows from its payments. A total is recognised by its amount and by how its row looks,
// which works in any language. A doubtful row is either refused or named in a warning.
import { capitalized, excerpt } from '../../antelope/text.js';
import { formatAmount } from '../../antelope/tokens.js';
import type { Amount } from '../../antelope/tokens.js';
import { note, warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';

export interface Entry {
  /** The row's number. */
  number: number;
  /** The text in the recipient's column. */
  label: string;
  memo: string;
  /** The first text in an ignored column, such as a person's name or the word "Total". */
  remark: string;
  amount: Amount;
}

/** What to do with a row. For an ordinary payment, no field is set. */
export interface Verdict {
  isTotal?: boolean;
  message?: DraftMessage;
  fault?: string;
}

interface RowTraits {
  /** The label is a word for a total. */
  saysTotal: boolean;
  /** The label has capitals, or letters that no account name has. */
  isCapitalised: boolean;
  /** The label is capitalised, and the other recipients are not written that way. */
  standsOut: boolean;
  /** The row has no memo, and most other rows have one. */
  isMemoMissing: boolean;
  /** No later row has the same token. */
  isLast: boolean;
  /** No earlier payment has the same token. */
  isFirst: boolean;
  /** The token has two or more other rows, and none has a larger amount. */
  isLargest: boolean;
}

/** Some payments of one token, added up. */
interface Sum {
  units: bigint;
  count: number;
  largest: bigint;
}

const NO_PAYMENTS: Sum = { units: 0n, count: 0, largest: 0n };
// A quantity has at most 100 characters, so at this precision all amounts are whole numbers.
const PRECISION = 100;
const TOTAL = /^(grand |sub-?)?(totals?|sum|summe|gesamt(summe)?)\W*$/i;
// These words mark a total only when capitalised, because in lower case they could be account names.
const CAPITALISED_TOTAL = /^(somme|s[ou]mm?a|totaal|total[et]|razem|toplam|celkem|ukupno|jumlah)\W*$/i;

const WRITE_ACCOUNT = "write the recipient's account name, in lower case";
const GIVE_MEMO = 'add a memo, or move the row up by one';

const isTotalWord = (text: string): boolean => TOTAL.test(text) || CAPITALISED_TOTAL.test(text);

const unitsOf = ({ units, precision }: Amount): bigint => units * 10n ** BigInt(PRECISION - precision);

function plus({ units, count: size, largest }: Sum, added: bigint): Sum {
  return { units: units + added, count: size + 1, largest: added > largest ? added : largest };
}

function sumWords({ units }: Sum, symbol: string): string {
  return formatAmount({ units, precision: PRECISION, symbol }).replace(/\.?0+ /, ' ');
}

function styleOf(label: string): string {
  if (/(?![A-Za-z])\p{L}/u.test(label)) return 'other letters';
  if (!/[A-Z]/.test(label)) return 'lower case';
  return /[a-z]/.test(label) ? 'capitalised' : 'all capitals';
}

/** Judges a row whose amount equals the sum of other rows. */
function judgeMatch({ number, label, memo, remark, amount }: Entry, traits: RowTraits, sum: Sum): Verdict {
  const { saysTotal, isCapitalised, standsOut, isMemoMissing, isLast, isFirst } = traits;
  const row = `row ${number}${(label || remark) && ` (${excerpt(label || remark)})`}`;
  const summed = `${formatAmount(amount)} is ${sum.count === 1 ? 'the amount of the other payment' : `the sum of ${sum.count} other payments`}`;
  const total = {
    isTotal: true,
    message: note(`The total in ${row} is correct: ${summed}. That row is not paid.`),
  };
  const paid = {
    message: warning(
      `${capitalized(row)} is paid, but it could be a total: ${summed}. If that row is a total, delete it and draft the payroll again.`,
    ),
  };

  const likelyTotal = {
    isTotal: true,
    message: warning(
      `${capitalized(row)} is treated as a total and is not paid, because ${summed}. If that row is a payment, ${WRITE_ACCOUNT}.`,
    ),
  };
  const remedy = isCapitalised ? WRITE_ACCOUNT : GIVE_MEMO;
  const doubt = {
    fault: `${excerpt(label)} could be a total or a payment, because ${summed}. If it is a total, delete the row. If it is a payment, ${remedy}.`,
  };

  // A row with a memo or a name may be a payment whose account was forgotten.
  if (label === '') {
    if ([memo, remark].some(isTotalWord) || (!memo && !remark && (isLast || sum.count > 1))) return total;
    return !memo && isLast && sum.count > 1
      ? likelyTotal
      : { fault: 'the recipient is missing. If this row is a total, delete it.' };
  }
  if (saysTotal) return total;
  // Two people are often paid the same, so the "sum" of one payment proves little.
  if (sum.count === 1) {
    if (standsOut && isMemoMissing && isLast) return doubt;
    return standsOut && (isLast || isMemoMissing) ? paid : {};
  }
  if (standsOut && isMemoMissing) return total;
  if (isLast && (standsOut ? !memo : isCapitalised && isMemoMissing)) return likelyTotal;
  if (standsOut || (isMemoMissing && (isLast || isCapitalised))) return doubt;
  return isLast || isFirst || isMemoMissing || isCapitalised ? paid : {};
}

/** Judges a row whose amount does not equal the sum of other rows. */
function judgeMismatch(
  { number, label, memo, amount }: Entry,
  traits: RowTraits,
  above: Sum,
  others: Sum,
): Verdict {
  const { saysTotal, isCapitalised, standsOut, isMemoMissing, isLast, isFirst, isLargest } = traits;
  const [place, sum] = isFirst ? ['below', others] : ['above', above];
  const difference = `its amount is ${formatAmount(amount)} and the payments ${place} it add up to ${sumWords(sum, amount.symbol)}`;
  if (label === '') {
    return {
      fault: `the recipient is missing. The row is not a correct total either, because ${difference}.`,
    };
  }
  const wrongTotal = `${excerpt(label)} looks like a total, but ${difference}. Check the amounts, and correct the total or delete it.`;
  if (saysTotal) return { fault: wrongTotal };

  const units = unitsOf(amount);
  const paidDespite = (sign: string) => ({
    message: warning(
      `Row ${number} is paid, but it could be a total: ${excerpt(label)} ${sign}. Check that the row is a payment.`,
    ),
  });
  const couldBeSum = isFirst ? isLargest : above.count > 1 && units > above.largest;
  const isNearSum = couldBeSum && units * 10n > sum.units * 9n && units * 10n < sum.units * 11n;
  if (!isCapitalised) {
    if (!isMemoMissing || !isLast || !couldBeSum) return {};
    if (isTotalWord(label)) return { fault: `${wrongTotal} If it is a payment, ${GIVE_MEMO}.` };
    return isNearSum
      ? paidDespite('has no memo, and its amount is close to the sum of the other payments')
      : {};
  }
  const looksLikeTotal = standsOut
    ? (isMemoMissing && (couldBeSum || (isLast && !isFirst))) || (isLast && couldBeSum && !memo)
    : isMemoMissing && isLast && couldBeSum;
  if (looksLikeTotal) {
    return { fault: `${wrongTotal} If it is a payment, ${WRITE_ACCOUNT}.` };
  }
  if (!(isLast || isFirst) || !(isNearSum || (standsOut && (isFirst ? couldBeSum : above.count > 1)))) {
    return {};
  }
  return paidDespite('is capitalised, and account names are usually in lower case');
}

/** Returns one verdict for each entry. Each token has its own totals. */
export function judgeTotals(entries: readonly Entry[]): Verdict[] {
  const styles = new Map<string, number>();
  const tokens = new Map<string, { above: Sum; section: Sum; rest: Sum; last: Entry }>();
  for (const entry of entries) {
    const { label, amount } = entry;
    styles.set(styleOf(label), (styles.get(styleOf(label)) ?? 0) + 1);
    const rest = plus(tokens.get(amount.symbol)?.rest ?? NO_PAYMENTS, unitsOf(amount));
    tokens.set(amount.symbol, { above: NO_PAYMENTS, section: NO_PAYMENTS, rest, last: entry });
  }
  const withMemo = entries.filter(({ memo }) => memo).length;
  const isMost = (others: number) => others > 0 && others * 2 >= entries.length - 1;
  const paidStyles = new Set(['lower case']);

  return entries.map((entry) => {
    const { label, memo, amount } = entry;
    const [units, style] = [unitsOf(amount), styleOf(label)];
    const token = tokens.get(amount.symbol) as NonNullable<ReturnType<typeof tokens.get>>;
    const isCapitalised = style !== 'lower case';
    const traits = {
      saysTotal: TOTAL.test(label) || (isCapitalised && CAPITALISED_TOTAL.test(label)),
      isCapitalised,
      standsOut: !paidStyles.has(style) && !isMost((styles.get(style) as number) - 1),
      isMemoMissing: !memo && isMost(withMemo),
      isLast: token.last === entry,
      isFirst: token.above.count === 0,
      isLargest: token.rest.count > 2 && units === token.rest.largest,
    };
    // A subtotal covers the rows since the last one. After a sort, the total can be anywhere.
    const others = { ...token.rest, units: token.rest.units - units, count: token.rest.count - 1 };
    const sum = [token.above, token.section, others].find((each) => each.units === units);
    const verdict = sum ? judgeMatch(entry, traits, sum) : judgeMismatch(entry, traits, token.above, others);
    if (verdict.isTotal || verdict.fault) {
      Object.assign(token, { section: NO_PAYMENTS, rest: others });
    } else {
      Object.assign(token, { above: plus(token.above, units), section: plus(token.section, units) });
      paidStyles.add(style);
    }
    return verdict;
  });
}
