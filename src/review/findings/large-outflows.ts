import { formatAmount } from '../../antelope/tokens.js';
import { finding } from './finding.js';
import type { Facts, Finding } from './finding.js';

/** More than half of a balance leaves. */
export function largeOutflows({ holdings }: Facts): Finding[] {
  return holdings.flatMap(({ account, amount, before, origin }) => {
    const leaving = -amount.units;
    if (before === undefined || leaving * 2n <= before) return [];
    const [paid, held] = [leaving, before].map((units) => formatAmount({ ...amount, units }));
    return finding('large_outflow', origin.action, `${account} pays out ${paid}, and holds ${held}.`);
  });
}
