// The most that a signer is willing to pay for one transaction.
import { badInput } from '../../antelope/errors.js';
import { excerpt } from '../../antelope/text.js';
import type { Amount } from '../../antelope/tokens.js';
import { DEFAULT_MAX_FEE } from '../../msig/defaults.js';

export interface FeeLimit {
  text: string;
  units: bigint;
  symbol?: string;
}

// No token has more decimals than this, so amounts of any precision can be compared at this precision.
const PRECISION = 18;

export function parseFeeLimit(text = DEFAULT_MAX_FEE): FeeLimit {
  const [, integer, decimals = '', symbol] =
    /^(\d{1,18})(?:\.(\d{1,18}))?(?: ?([A-Z]{1,7}))?$/.exec(String(text).trim()) ?? [];
  if (integer === undefined) {
    throw badInput('invalid_value', `${excerpt(String(text))} is not an amount.`, [
      'Write it like 0.5, or like "0.5 EOS".',
    ]);
  }
  return { text: String(text).trim(), units: BigInt(integer + decimals.padEnd(PRECISION, '0')), symbol };
}

/**
 * A clause that states the limit, or undefined if the amounts are within it. Vaulta's A and EOS are worth the same, so
 * they are added up.
 */
export function whyOverLimit(
  { text, units, symbol }: FeeLimit,
  amounts: readonly Amount[],
): string | undefined {
  if (symbol && amounts.some((each) => each.symbol !== symbol)) {
    return `your limit allows fees only in ${symbol}`;
  }
  const sum = amounts.reduce(
    (all, each) => all + (each.units * 10n ** BigInt(PRECISION)) / 10n ** BigInt(each.precision),
    0n,
  );
  return sum > units
    ? `your limit for fees is ${symbol ? text : `${text} ${amounts[0]?.symbol}`}`
    : undefined;
}
