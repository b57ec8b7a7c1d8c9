import { formatAmount } from '../../antelope/tokens.js';
import { changeIn } from '../effects/balances.js';
import type { Facts } from './facts.js';
import { finding } from './finding.js';
import type { Finding } from './finding.js';

/** Reports an account that loses more than half of its balance of a token. */
export function largeOutflows({ holdings }: Facts): Finding[] {
  return holdings.flatMap((holding) => {
    const { account, claimed, before, action } = holding;
    const leaving = -changeIn(holding).units;
    if (before === undefined || leaving <= 0n || leaving * 2n <= before) return [];
    const [paid, held] = [leaving, before].map((units) => formatAmount({ ...claimed, units }));
    const text = `${account} pays out ${paid}, which is more than ${leaving > before ? '' : 'half of '}its balance of ${held}. Check the amount.`;
    return finding('large_outflow', action, text);
  });
}
