// Reads a table that was saved as text.
import Papa from 'papaparse';
import type { InputError } from '../../antelope/errors.js';
import { decodeText } from '../encoding.js';
import { note } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import { isHeader } from './header.js';
import { HEADER_WITHIN, isFilled, MAX_CELLS, MAX_PAYMENTS, tooManyCells } from './sheet.js';
import type { Cell, Row, Sheet } from './sheet.js';

const SEPARATORS = [',', ';', '\t'];
const HEAD_SIZE = 100_000;
// Node.js 20 decodes the bytes 0x80 to 0x9f as Latin-1 even when asked for Windows-1252, so they are mapped here.
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function decodeSheet(file: Uint8Array | string, messages: DraftMessage[]): string {
  try {
    return decodeText(file);
  } catch (error) {
    const isMarked = typeof file === 'string' || file.includes(0) || file[0] === 0xef || file[0] === 0xff;
    if (isMarked || (error as InputError).code !== 'invalid_file') throw error;
    // This is not a warning, because Excel saves an ordinary CSV file in this encoding.
    messages.push(
      note('The file is not Unicode, so it was read as Windows-1252. Check any accented letters.'),
    );
    return new TextDecoder('latin1')
      .decode(file)
      .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }
}

/** Removes padding, any quotes that the padding hid from the parser, and Excel's way of forcing text: `="007"`. */
function cellOf(text: string): Cell {
  return { text: text.replace(/^(?:\s+|=)"([^"]*)"\s*$/, '$1').trim() };
}

function parseRows(text: string, delimiter: string, most: number): Row[] {
  const rows: Row[] = [];
  let number = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    fastMode: false,
    step({ data, errors }, parser) {
      const row = { number: ++number, cells: data.map(cellOf), hasUnpairedQuote: errors.length > 0 };
      if (row.cells.some(isFilled) && rows.push(row) === most) parser.abort();
    },
  });
  return rows;
}

/**
 * Prefers a separator that yields a header. Otherwise picks the one that splits the most rows, so that the error
 * quotes cells.
 */
function chooseSeparator(text: string): string {
  const scores = SEPARATORS.map((separator) => {
    const rows = parseRows(text.slice(0, HEAD_SIZE), separator, HEADER_WITHIN);
    return rows.some(isHeader) ? Infinity : rows.filter(({ cells }) => cells.length > 1).length;
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))] as string;
}

function checkSize(text: string, separator: string): void {
  let marks = 0;
  for (const character of text) {
    if ((character === separator || character === '\n' || character === '"') && ++marks > MAX_CELLS) {
      throw tooManyCells();
    }
  }
}

export function readCsv(file: Uint8Array | string): Sheet {
  const messages: DraftMessage[] = [];
  const decoded = decodeSheet(file, messages).replace(/\r\n?/g, '\n');
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(decoded);
  const text = decoded.slice(declared?.[0].length ?? 0);
  const separator = declared?.[1] ?? chooseSeparator(text);
  checkSize(text, separator);
  return { separator, rows: parseRows(text, separator, HEADER_WITHIN + MAX_PAYMENTS + 1), messages };
}
