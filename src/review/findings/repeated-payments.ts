import { formatAmount } from '../../antelope/tokens.js';
import type { Payment } from '../effects/balances.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

/** An exchange tells its customers apart by the memo, so a repeat with a different memo is only a note. */
export function repeatedPayments({ payments }: Facts): Finding[] {
  const earlier = new Map<string, Payment>();
  return payments.flatMap((payment) => {
    const { contract, from, to, amount, memo, origin } = payment;
    const transfer = `${formatAmount(amount)} from ${from} to ${to}`;
    const [like, same] = [`${contract} ${transfer}`, `${contract} ${transfer} ${memo.trim()}`];
    const [first, isSame] = [earlier.get(same) ?? earlier.get(like), earlier.has(same)];
    for (const key of [like, same]) earlier.set(key, earlier.get(key) ?? payment);
    if (!first) return [];
    const words = `pays ${transfer}. Action ${first.origin.place} already makes the same payment`;
    return isSame
      ? about(origin, 'duplicate_payment', `${words}, with the same memo. Check that the repeat is intended`)
      : about(
          origin,
          'similar_payment',
          `${words}, with a different memo. Check that the payments are not for the same invoice`,
        );
  });
}
