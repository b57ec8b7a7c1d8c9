// Among shorter names, one slip is as likely to be another person.
import { about } from './finding.js';
import type { Facts, Finding } from './finding.js';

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

export function lookalikes({ payments, namesakes, members }: Facts): Finding[] {
  const tokens = namesakes.map(({ payment: { origin, amount, contract, from }, contract: real, isOwn }) =>
    about(
      origin,
      'lookalike_token',
      `pays ${amount.symbol} of ${contract}, and not the ${amount.symbol} of ${real}, which ${isOwn ? "is the chain's own" : `${from} holds`}`,
    ),
  );
  const recipients = payments.flatMap(({ origin, to }) => {
    const member = members.includes(to) ? undefined : members.find((name) => looksLike(to, name));
    return member
      ? about(origin, 'lookalike_recipient', `pays ${to}, which looks like ${member} and is another account`)
      : [];
  });
  return [...tokens, ...recipients];
}
