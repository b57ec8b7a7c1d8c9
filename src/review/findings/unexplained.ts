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
  const size = shown(gap < 0n ? -gap : gap);
  if (isUntracked) {
    return `The transfers say that ${account} ${gap < 0n ? 'receives' : 'pays'} ${size} (${contract}), but that contract keeps no standard balance of that token. Check in another way that anything moves.`;
  }
  const balance =
    before === after ? `stays at ${shown(after)}` : `goes from ${shown(before)} to ${shown(after)}`;
  return `${account} ends up with ${size} ${gap < 0n ? 'less' : 'more'} than the transfers explain: its balance in ${contract} ${balance}. Check that you expect this.`;
}

/** A measured balance differs from what the transfers add up to. */
export function unexplained({ holdings }: Facts): Finding[] {
  return holdings.flatMap((holding) => {
    const { claimed, before = 0n, after, action } = holding;
    if (after === undefined || after - before === claimed.units) return [];
    return finding('unexplained_balance', action, wordsFor(holding, before, after));
  });
}
