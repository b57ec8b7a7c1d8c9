// Detects cells that a spreadsheet program or a stray character has changed.
import { badInput } from '../../antelope/errors.js';
import { excerpt, quote } from '../../antelope/text.js';
import { warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import type { Header } from './header.js';
import { isFilled, rowWords, UNCALCULATED, UNCALCULATED_FAULT } from './sheet.js';
import type { Cell, Row, Sheet } from './sheet.js';

// Spreadsheets translate their error values: #N/A, #NV, #REF!, #BEZUG!, #¿NOMBRE?, and LibreOffice's Err:502.
const ERROR_VALUE =
  /^(#[¡¿]?\p{Lu}[\p{Lu}/0_. ]*[!?]|#\p{Lu}\/\p{Lu}|#(NV|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA)|#{3,}|(Err|Fehler) ?:\d{3})$/u;

export function memoFault({ text, type, format }: Cell): string | undefined {
  const asText = 'Format that column as text, and type the memo again.';
  if (text === UNCALCULATED) return UNCALCULATED_FAULT;
  if (ERROR_VALUE.test(text)) {
    return "the memo is a spreadsheet's error value. Correct the formula, or type the memo.";
  }
  if (/^\d([.,]\d+)?E\+\d+$/i.test(text)) {
    return `a spreadsheet has rounded the memo and written it with an exponent. ${asText}`;
  }
  if (type === 'date') {
    return `the cell contains a date, and the file does not save the text that the sheet shows for it. ${asText}`;
  }
  // A spreadsheet keeps 15 digits of a number.
  if (type === 'number' && (format || !/^\d{1,15}$/.test(text))) {
    return `the cell contains a number, so the memo may differ from the digits that were typed, or from the text that the sheet shows. ${asText}`;
  }
  return undefined;
}

/** Finds a first column that has no heading and only numbers the rows. pandas writes such a column. */
export function counterColumns(rows: readonly Row[], { row: header }: Header): number[] {
  const start = Number(rows[0]?.cells[0]?.text || NaN);
  const counts = start <= 1 && rows.every(({ cells }, i) => cells[0]?.text === String(start + i));
  return counts && !header.cells[0]?.text ? [0] : [];
}

/** @param ignored The columns that may be filled although they have no heading. */
export function layoutFault(
  row: Row,
  header: Header,
  { separator }: Sheet,
  ignored: number[],
): string | undefined {
  if (row.hasUnpairedQuote) {
    return 'the quotes in this row do not pair up. Add the missing quote, or remove the stray one.';
  }
  const headings = header.row.cells;
  const merged = Object.values(header.columns).find((i) => row.cells[i]?.isMergedAway);
  if (merged !== undefined) {
    return `the cell in the column ${excerpt(headings[merged]?.text ?? '')} is merged with the cell above. Unmerge the cells, and fill in each row.`;
  }
  const index = row.cells.findIndex(
    (cell, i) => isFilled(cell) && !headings[i]?.text && !ignored.includes(i),
  );
  if (index < 0) return undefined;
  const isBeyond = separator !== undefined && index > headings.findLastIndex(isFilled);
  return [
    `${excerpt(row.cells[index]?.text ?? '')} is in column ${index + 1}, which has no heading.`,
    'Name that column "memo" to send it with the payment, or "unused" to leave it out.',
    ...(isBeyond
      ? [
          `If the text is part of the previous cell, that cell contains a ${quote(separator)}, so put quotes around the whole cell.`,
        ]
      : []),
  ].join(' ');
}

/** An unused column that has the default symbol in one row and other text in another probably gives each row's token. */
export function requireNoSymbolColumn(
  rows: readonly Row[],
  { row: header, columns }: Header,
  symbol: string,
): void {
  for (const [i, { text: heading }] of header.cells.entries()) {
    if (!heading) continue;
    const texts = new Set(rows.flatMap(({ cells }) => cells[i]?.text.toUpperCase() || []));
    if (Object.values(columns).includes(i) || !texts.has(symbol) || texts.size === 1) continue;
    throw badInput(
      'invalid_file',
      `The column ${excerpt(heading)} seems to give each row's token, but its heading is not recognised.`,
      ['Rename the column to "symbol" to use it, or delete it.'],
    );
  }
}

/**
 * In a comma-separated file, an unquoted amount such as `1,250.00` is split into two cells. Returns them joined
 * again.
 */
export function splitAmount({ cells }: Row, { columns }: Header, { separator }: Sheet): string | undefined {
  const index = columns.quantity as number;
  const joined = `${cells[index]?.text},${cells[index + 1]?.text}`;
  return separator === ',' &&
    /^[A-Z]* ?\d[\d.\s'’]*,(\d{1,3}(\.\d+)?|\d+(\.\d+)?\s?[A-Z]{1,7})$/i.test(joined)
    ? joined
    : undefined;
}

export function cellWarnings(rows: readonly Row[], header: Header, sheet: Sheet): DraftMessage[] {
  const hasBreak = (cell?: Cell) => cell?.text.includes('\n') ?? false;
  const inMemo = rows.filter(({ cells }) => hasBreak(cells[header.columns.memo ?? -1]));
  const elsewhere = rows.filter(({ cells }) =>
    cells.some((cell, i) => i !== header.columns.memo && hasBreak(cell)),
  );
  const split = rows.filter((row) => splitAmount(row, header, sheet));
  const swallowed = sheet.separator
    ? ' A stray quote can pull the following rows into one cell, and those rows are then not paid.'
    : '';
  return [
    inMemo.length > 0 &&
      warning(`The memo in ${rowWords(inMemo)} spans several lines.${swallowed} Check that memo.`),
    elsewhere.length > 0 &&
      swallowed !== '' &&
      warning(`A cell in ${rowWords(elsewhere)} spans several lines.${swallowed} Check that cell.`),
    split[0] &&
      warning(
        `In ${rowWords(split)}, a comma and a number follow the amount. Only the part before the comma is paid. If ${excerpt(splitAmount(split[0], header, sheet) ?? '')} is one amount, put quotes around it.`,
      ),
  ].flatMap((message) => message || []);
}
