import type { Summary } from '../index.js';
import { excerpt, line, listed, STATE_TONES } from '../internal.js';
import type { Line } from '../internal.js';
import type { Context } from './context.js';

const WIDTHS = [13, 13, 7, 8, 20];

const row = (cells: string[]): string =>
  cells
    .map((cell, i) => cell.padEnd(WIDTHS[i] ?? 0))
    .join('  ')
    .trimEnd();

export const HEADING = line(row(['PROPOSER', 'NAME', 'STATE', 'WEIGHT', 'EXPIRES']), 0, 'heading');

/** A proposal's row, with its description and any further remarks below it. */
export function summaryLines(summary: Summary, remarks: string[] = []): Line[] {
  const {
    proposer,
    proposal_name,
    state,
    weight,
    threshold,
    expiration,
    description,
    unweighed,
    declined,
    rejected,
  } = summary;
  const cells = [
    proposer,
    proposal_name,
    unweighed ? 'unknown' : state,
    weight === null ? '?' : `${weight} of ${threshold}`,
    expiration,
  ];
  return [
    line(row(cells), 0, unweighed ? 'warning' : STATE_TONES[state]),
    ...(unweighed ? [line(`not weighed: ${unweighed}`, 2, 'warning')] : []),
    ...(declined.length > 0
      ? [
          line(
            `${rejected ? 'rejected: ' : ''}declined by ${listed(declined)}`,
            2,
            rejected ? 'bad' : 'warning',
          ),
        ]
      : []),
    ...[...(description ? [excerpt(description)] : []), ...remarks].map((text) => line(text, 2)),
  ];
}

/** That a node which is behind shows nothing does not mean that there is nothing. */
export function nothingFound({ warned }: Context<unknown>, text: string): Line {
  return warned.has('node_behind')
    ? line('The node showed no such proposal, but it is behind. Ask another one.', 0, 'warning')
    : line(text);
}
