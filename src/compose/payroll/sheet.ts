// The cells of a spreadsheet, whichever kind of file they came from.
import { badInput } from '../../antelope/errors.js';
import type { InputError } from '../../antelope/errors.js';
import { listed } from '../../antelope/text.js';
import type { DraftMessage } from '../messages.js';

export interface Cell {
  text: string;
  /** Only a workbook tells this. A number's text then has a decimal point, and no mark between thousands. */
  type?: 'number' | 'date';
  /** A workbook's number format, if that shows more than the bare number. */
  format?: string;
  /** It is empty, but the sheet shows the cell above in its place. */
  isMergedAway?: boolean;
}

export interface Row {
  /** As a spreadsheet counts rows, including the title, the header and the empty ones. */
  number: number;
  cells: Cell[];
  hasUnpairedQuote?: boolean;
}

export interface Sheet {
  /** The rows that are not empty. Reading may stop soon after there are too many. */
  rows: Row[];
  /** Absent for a workbook. */
  separator?: string;
  messages: DraftMessage[];
}

/** Stands for the value of a formula whose result the workbook does not hold. */
export const UNCALCULATED = '(a formula)';
export const UNCALCULATED_FAULT =
  'its result is not saved in the file. Open the workbook in a spreadsheet program, and save it again.';

export const MAX_PAYMENTS = 10_000;
/** The header must be among this many rows. */
export const HEADER_WITHIN = 50;
// A parser's time and memory grow with the cells, also where they are empty.
export const MAX_CELLS = 500_000;

export function tooManyCells(): InputError {
  return badInput('too_large', 'The file has more than 500,000 cells and quotes, the most that are read.', [
    'Delete its empty rows and columns, or split it.',
  ]);
}

export const isFilled = ({ text }: Cell): boolean => text !== '';

/** `row 2`, or `rows 2, 3 and 7`. */
export function rowWords(rows: readonly { number: number }[]): string {
  return `${rows.length > 1 ? 'rows' : 'row'} ${listed(rows.map(({ number }) => String(number)))}`;
}
