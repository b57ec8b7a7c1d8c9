import { formatAmount } from '../../antelope/tokens.js';
import { changeIn } from '../effects/balances.js';
import type { Facts } from './facts.js';
import { finding } from './finding.js';
import type { Finding } from './finding.js';

/** More than half of a balance leaves. */
export function largeOutflows({ holdings }: Facts): Finding[] {
  return holdings.flatMap((holding) => {
    const { account, claimed, before, action } = holding;
    const leaving = -changeIn(holding).units;
    if (before === undefined || leaving <= 0n || leaving * 2n <= before) return [];
    const [paid, held] = [leaving, before].map((units) => formatAmount({ ...claimed, units }));
    return finding('large_outflow', action, `${account} pays out ${paid}, and holds ${held}.`);
  });
}
