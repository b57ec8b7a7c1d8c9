import { escapeText, quote } from '../../antelope/text.js';
import type { TimelineEntry, Timeline } from './timelines.js';

/**
 * Escapes text so that a spreadsheet does not run it. A cell that begins with =, +, - or @ is read as a formula, and
 * some locales begin a new cell at every semicolon.
 */
export function asCellText(text: string): string {
  return escapeText(text).replace(/(^|;)(?=[ "]*[=+\-@])/g, "$1'");
}

export async function csvOf(columns: readonly string[], rows: string[][]): Promise<string> {
  const { default: Papa } = await import('papaparse');
  return `${Papa.unparse([[...columns], ...rows])}\r\n`;
}

/**
 * Writes timelines as CSV, with one row for each proposal. Text is escaped, so that a spreadsheet does not run it as
 * a formula.
 */
export function historyCsv(timelines: readonly Timeline[]): Promise<string> {
  const entryWords = ({ by, time, transaction_id }: TimelineEntry) => `${by} ${time} ${transaction_id}`;
  const columns: Record<string, (timeline: Timeline) => string | null | undefined> = {
    proposer: (each) => each.proposer,
    proposal_name: (each) => each.proposal_name,
    hash: (each) => each.hash,
    outcome: (each) => each.outcome,
    proposed_at: (each) => each.proposed?.time,
    proposed_in: (each) => each.proposed?.transaction_id,
    approved: (each) => each.approved.map(entryWords).join(' | '),
    declined: (each) =>
      each.declined
        .map((decline) => entryWords(decline) + (decline.reason ? ` ${quote(decline.reason)}` : ''))
        .join(' | '),
    ended_by: (each) => each.ended?.by,
    ended_at: (each) => each.ended?.time,
    ended_in: (each) => each.ended?.transaction_id,
    description: (each) => each.description,
    summary: (each) => each.summary,
  };
  const data = timelines.map((timeline) =>
    Object.values(columns).map((read) => asCellText(read(timeline) ?? '')),
  );
  return csvOf(Object.keys(columns), data);
}
