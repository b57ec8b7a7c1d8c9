// Charts one token's payments in and out over the ledger's period. The list of transfers has the exact amounts.
import type { JSX } from 'preact';
import type { Ledger, LedgerTotal } from '../../index.js';
import { formatTime, signedQuantity } from '../../internal.js';

const DAY = 86_400;
const YEAR = [365 * DAY, 'year'] as const;
const SPANS = [
  [60, 'minute'],
  [600, '10 minutes'],
  [3600, 'hour'],
  [DAY, 'day'],
  [7 * DAY, 'week'],
  [30 * DAY, '30 days'],
] as const;
const MAX_BARS = 32;
const HEIGHT = 100;

export function Chart({ ledger, total }: { ledger: Ledger; total: LedgerTotal }): JSX.Element {
  const { account, transfers, since, until } = ledger;
  const symbol = total.change.split(' ')[1];
  const own = transfers.filter(
    (each) => each.contract === total.contract && each.quantity.endsWith(` ${symbol}`),
  );
  const times = [since, until, own[0]?.time, own.at(-1)?.time].flatMap((time) =>
    time ? Date.parse(time) / 1000 : [],
  );
  const [start, end] = [Math.min(...times), Math.max(...times)];
  const [span, unit] = SPANS.find(([each]) => (end - start) / each < MAX_BARS - 1) ?? YEAR;
  const first = Math.floor(start / span);
  const bars = Array.from({ length: Math.floor(end / span) - first + 1 }, () => ({ in: 0, out: 0 }));
  for (const entry of own) {
    const change = parseFloat(signedQuantity(account, entry));
    const bar = bars[Math.floor(Date.parse(entry.time) / 1000 / span) - first];
    if (bar) bar[change < 0 ? 'out' : 'in'] += Math.abs(change);
  }
  const largest = Math.max(...bars.flatMap((bar) => [bar.in, bar.out]));
  const heightOf = (amount: number) => (amount > 0 ? Math.max(1.5, (amount / largest) * (HEIGHT / 2)) : 0);
  const dateOf = (seconds: number) =>
    formatTime(seconds * 1000)
      .slice(0, span < DAY ? 16 : 10)
      .replace('T', ' ');
  return (
    <figure class="chart">
      <svg
        role="img"
        aria-label={`${total.received} came in, and ${total.paid} went out.`}
        viewBox={`0 0 ${bars.length} ${HEIGHT}`}
        preserveAspectRatio="none"
      >
        {bars.map((bar, i) => (
          <>
            <rect
              class="in"
              x={i + 0.15}
              width={0.7}
              y={HEIGHT / 2 - heightOf(bar.in)}
              height={heightOf(bar.in)}
            />
            <rect class="out" x={i + 0.15} width={0.7} y={HEIGHT / 2} height={heightOf(bar.out)} />
          </>
        ))}
        <line x2={bars.length} y1={HEIGHT / 2} y2={HEIGHT / 2} />
      </svg>
      <figcaption>
        <span>{dateOf(start)}</span>
        <span>{dateOf(end)}</span>
        <span>{`Received (above the line) and paid (below the line) per ${unit}. The longest bar is about ${Number(largest.toPrecision(3))} ${symbol}.`}</span>
      </figcaption>
    </figure>
  );
}
