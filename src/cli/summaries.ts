import type { Summary } from '../index.js';
import { excerpt, line, STATE_TONES } from '../internal.js';
import type { Line } from '../internal.js';

const WIDTHS = [13, 13, 7, 8, 20];

const row = (cells: string[]): string =>
  cells
    .map((cell, i) => cell.padEnd(WIDTHS[i] ?? 0))
    .join('  ')
    .trimEnd();

/** A table of proposals, each with its description and any further remarks below it. */
export function summaryLines<S extends Summary>(
  summaries: S[],
  ifNone: string,
  remarks: (summary: S) => string[] = () => [],
): Line[] {
  if (summaries.length === 0) return [line(ifNone)];
  const body = summaries.flatMap((summary) => {
    const { proposer, proposal_name, state, approved, invalidated, outstanding, expiration, description } =
      summary;
    const cells = [
      proposer,
      proposal_name,
      state,
      `${approved} of ${approved + invalidated + outstanding}`,
      expiration,
    ];
    const below = [...(description ? [excerpt(description)] : []), ...remarks(summary)];
    return [line(row(cells), 0, STATE_TONES[state]), ...below.map((text) => line(text, 2))];
  });
  return [line(row(['PROPOSER', 'NAME', 'STATE', 'APPROVED', 'EXPIRES']), 0, 'heading'), ...body];
}
