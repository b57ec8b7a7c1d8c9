import type { Summary } from '../index.js';
import {
  approvalWarnings,
  descriptionLabel,
  EMPTY_BUT_BEHIND,
  excerpt,
  indented,
  line,
  NOT_A_REVIEW,
  STATE_TONES,
} from '../internal.js';
import type { Line } from '../internal.js';
import type { Context } from './context.js';

const WIDTHS = [13, 13, 7, 8, 20];

const row = (cells: string[]): string =>
  cells
    .map((cell, i) => cell.padEnd(WIDTHS[i] ?? 0))
    .join('  ')
    .trimEnd();

const HEADING = line(row(['PROPOSER', 'NAME', 'STATE', 'WEIGHT', 'EXPIRES']), 0, 'heading');

const REVIEW_ADVICE = `${NOT_A_REVIEW} Before you approve or execute a proposal, run: cyber-msig review PROPOSER NAME`;

export const descriptionWords = (proposer: string, description: string): string =>
  descriptionLabel(proposer) + excerpt(description);

/** A proposal's row, followed by its summary, its description and any remarks. */
function summaryLines(entry: Summary, remarks: Line[]): Line[] {
  const {
    proposer,
    proposal_name,
    state,
    weight,
    threshold,
    expiration,
    summary,
    description,
    unweighed,
    rejected,
  } = entry;
  const cells = [
    proposer,
    proposal_name,
    unweighed ? 'unknown' : state,
    weight === null ? '?' : `${weight} of ${threshold}`,
    expiration,
  ];
  return [
    line(row(cells), 0, unweighed ? 'warning' : STATE_TONES[state]),
    line(summary, 2),
    ...(description ? [line(descriptionWords(proposer, description), 2)] : []),
    ...approvalWarnings(entry).map((text) => line(text, 2, rejected ? 'bad' : 'warning')),
    ...indented(remarks, 2),
  ];
}

/** A whole list. A group with no entries is left out. */
export function listLines<T extends Summary>(
  groups: readonly { title?: string; entries: readonly T[] }[],
  remarksOf: (entry: T) => Line[] = () => [],
): Line[] {
  const groupLines = ({ title, entries }: (typeof groups)[number]) => [
    ...(title ? [line(title, 0, 'heading')] : []),
    HEADING,
    ...entries.flatMap((entry) => summaryLines(entry, remarksOf(entry))),
    line(''),
  ];
  return [...groups.filter(({ entries }) => entries.length > 0).flatMap(groupLines), line(REVIEW_ADVICE)];
}

export function nothingFound({ warned }: Context<unknown>, text: string): Line {
  return warned.has('node_behind') ? line(EMPTY_BUT_BEHIND, 0, 'warning') : line(text);
}
