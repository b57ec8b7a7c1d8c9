import type { Payment } from '../effects/balances.js';
import type { TokenEvidence } from '../evidence/types.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

// Shorter names that differ by one character are just as likely to belong to different people.
const SHORTEST = 4;

/** Gives the same result for names that are easy to confuse, such as `alice` and `a1ice`. */
function appearanceOf(name: string): string {
  return name
    .replace(/[1i]/g, 'l')
    .replaceAll('5', 's')
    .replaceAll('rn', 'm')
    .replaceAll('vv', 'w')
    .replaceAll('.', '');
}

/** Whether the names differ by one added, dropped or replaced character, or by two swapped neighbours. */
function isOneSlipApart(a: string, b: string): boolean {
  const start = [...a, ''].findIndex((character, i) => character !== b.charAt(i));
  const [left, right] = [a.slice(start), b.slice(start)];
  const swapped = left.charAt(1) + left.charAt(0) + left.slice(2);
  return (
    left.slice(1) === right.slice(1) ||
    left.slice(1) === right ||
    left === right.slice(1) ||
    swapped === right
  );
}

function looksLike(a: string, b: string): boolean {
  return (
    appearanceOf(a) === appearanceOf(b) || (Math.max(a.length, b.length) >= SHORTEST && isOneSlipApart(a, b))
  );
}

/** Describes a better known token that has the same symbol, if there is one. */
function betterKnownToken(
  { contract, from, amount: { symbol } }: Payment,
  tokens: TokenEvidence,
): string | undefined {
  const own = tokens.ownContracts.get(symbol);
  if (own) return own === contract ? undefined : `${own}, which is the chain's own token`;
  const holds = (other: string) =>
    tokens.balances
      .get(other)
      ?.get(from)
      ?.some((held) => held.symbol === symbol && held.units > 0n);
  const other = [...tokens.balances.keys()].sort().find((each) => each !== contract && holds(each));
  return other && `${other}, which ${from} holds`;
}

export function lookalikes({ payments, tokens, members }: Facts): Finding[] {
  const seen = new Set<string>();
  const symbols = payments.flatMap((payment) => {
    const {
      origin,
      contract,
      from,
      amount: { symbol },
    } = payment;
    const key = `${contract} ${symbol} ${from}`;
    const betterKnown = seen.has(key) ? undefined : betterKnownToken(payment, tokens);
    seen.add(key);
    return betterKnown
      ? about(
          origin,
          'lookalike_token',
          `pays ${symbol} of the contract ${contract}. That is not the ${symbol} of ${betterKnown}. Check that this is the right token`,
        )
      : [];
  });
  const recipients = payments.flatMap(({ origin, to }) => {
    const member = members.includes(to) ? undefined : members.find((name) => looksLike(to, name));
    return member
      ? about(
          origin,
          'lookalike_recipient',
          `pays ${to}, which looks like ${member} but is a different account. Check the spelling of the recipient`,
        )
      : [];
  });
  return [...symbols, ...recipients];
}
