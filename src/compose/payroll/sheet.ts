// The cells of a spreadsheet, whichever kind of file they came from.
import { badInput } from '../../antelope/errors.js';
import type { InputError } from '../../antelope/errors.js';
import { listed } from '../../antelope/text.js';
import type { DraftMessage } from '../messages.js';

export interface Cell {
  text: string;
  /** Set only for a workbook. A number's text then has a decimal point and no thousands separator. */
  type?: 'number' | 'date';
  /** A workbook's number format, if that shows more than the bare number. */
  format?: string;
  /** The cell is merged with the cell above, so it is empty although the sheet shows a value. */
  isMergedAway?: boolean;
}

export interface Row {
  /** The number that a spreadsheet shows for the row. It counts the title, the header and empty rows. */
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

/** The text given to a formula cell whose result is not saved in the workbook. */
export const UNCALCULATED = '(a formula)';
export const UNCALCULATED_FAULT =
  "the formula's result is not saved in the file. Open the workbook in a spreadsheet program, and save it again.";

export const MAX_PAYMENTS = 10_000;
/** The header must be among this many rows. */
export const HEADER_WITHIN = 50;
// A parser's time and memory grow with the number of cells, including empty cells.
export const MAX_CELLS = 500_000;

export function tooManyCells(): InputError {
  return badInput('too_large', 'The file is too large to read. The limit is 500,000 cells and quotes.', [
    'Delete the empty rows and columns, or split the file.',
  ]);
}

export const isFilled = ({ text }: Cell): boolean => text !== '';

/** `row 2`, or `rows 2, 3 and 7`. */
export function rowWords(rows: readonly { number: number }[]): string {
  return `${rows.length > 1 ? 'rows' : 'row'} ${listed(rows.map(({ number }) => String(number)))}`;
}
