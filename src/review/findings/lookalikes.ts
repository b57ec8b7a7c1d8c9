import type { Payment } from '../effects/balances.js';
import type { TokenEvidence } from '../evidence/types.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

// Among shorter names, one slip is as likely to be another person.
const SHORTEST = 4;

/** What the eye takes for the same. */
function outline(name: string): string {
  return name
    .replace(/[1i]/g, 'l')
    .replaceAll('5', 's')
    .replaceAll('rn', 'm')
    .replaceAll('vv', 'w')
    .replaceAll('.', '');
}

/** One character is added, dropped or replaced, or two change places. */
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
  return outline(a) === outline(b) || (Math.max(a.length, b.length) >= SHORTEST && isOneSlipApart(a, b));
}

/** A better known token of the same symbol, in words. */
function namesakeOf(
  { contract, from, amount: { symbol } }: Payment,
  tokens: TokenEvidence,
): string | undefined {
  const own = tokens.ownContracts.get(symbol);
  if (own) return own === contract ? undefined : `${own}, which is the chain's own`;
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
    const namesake = seen.has(key) ? undefined : namesakeOf(payment, tokens);
    seen.add(key);
    return namesake
      ? about(
          origin,
          'lookalike_token',
          `pays ${symbol} of ${contract}, and not the ${symbol} of ${namesake}`,
        )
      : [];
  });
  const recipients = payments.flatMap(({ origin, to }) => {
    const member = members.includes(to) ? undefined : members.find((name) => looksLike(to, name));
    return member
      ? about(origin, 'lookalike_recipient', `pays ${to}, which looks like ${member} and is another account`)
      : [];
  });
  return [...symbols, ...recipients];
}
