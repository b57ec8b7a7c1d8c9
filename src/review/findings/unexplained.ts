import { formatAmount } from '../../antelope/tokens.js';
import type { Holding } from '../effects/balances.js';
import type { Facts } from './facts.js';
import { finding } from './finding.js';
import type { Finding } from './finding.js';

function wordsFor(
  { account, contract, claimed, isUntracked }: Holding,
  before: bigint,
  after: bigint,
): string {
  const shown = (units: bigint) => formatAmount({ ...claimed, units });
  const gap = after - before - claimed.units;
  const isShort = gap < 0n;
  const size = shown(isShort ? -gap : gap);
  const claim = `The transfers say that ${account} ${isShort ? 'receives' : 'pays'} ${size}`;
  if (isUntracked) {
    return `${claim}, but ${contract} keeps no standard balance of that token. Use a different tool to check whether any tokens move.`;
  }
  if (before === after) {
    return `${claim}, but its balance in ${contract} stays at ${shown(after)}. Check that you expect this.`;
  }
  const change =
    claimed.units === 0n
      ? `${isShort ? 'loses' : 'gains'} ${size} that no transfer explains`
      : `ends up with ${size} ${isShort ? 'less' : 'more'} than the transfers say`;
  return `${account} ${change}. Its balance in ${contract} goes from ${shown(before)} to ${shown(after)}. Check that you expect this.`;
}

/** Reports a measured balance that differs from what the transfers add up to. */
export function unexplained({ holdings }: Facts): Finding[] {
  return holdings.flatMap((holding) => {
    const { claimed, before = 0n, after, action } = holding;
    if (after === undefined || after - before === claimed.units) return [];
    return finding('unexplained_balance', action, wordsFor(holding, before, after));
  });
}
