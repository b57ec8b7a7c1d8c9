// A table as spreadsheets save it.
import Papa from 'papaparse';
import { badInput } from '../antelope/errors.js';
import type { InputError } from '../antelope/errors.js';
import { excerpt, listed, quote } from '../antelope/text.js';
import { decodeText } from './encoding.js';

export interface Row {
  /** As a spreadsheet counts them, with the title, the header and empty rows. */
  number: number;
  cells: Record<string, string>;
  fault?: string;
}

export interface Sheet {
  separator: string;
  rows: Row[];
  /** The columns that were not asked for. */
  others: string[];
  notes: string[];
}

const SEPARATORS = [',', ';', '\t'];
const HEADER_WITHIN = 50;
// The parser's time and memory grow with these, also where the cells are empty.
const MAX_MARKS = 500_000;
const HEAD_SIZE = 100_000;
// Node.js 20 reads these 32 bytes as Latin-1, whatever the label.
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function decodeSheet(file: Uint8Array | string, notes: string[]): string {
  if (typeof file !== 'string' && /^(80,75,3,4|208,207,17,224)$/.test(file.subarray(0, 4).join())) {
    throw badInput('invalid_file', 'The file is a workbook, and not text.', ['Save it as CSV.']);
  }
  try {
    return decodeText(file);
  } catch (error) {
    const isMarked = typeof file === 'string' || file.includes(0) || file[0] === 0xef || file[0] === 0xff;
    if (isMarked || (error as InputError).code !== 'invalid_file') throw error;
    notes.push('The file is not Unicode, and was read as Windows-1252. Check any accented letters.');
    return new TextDecoder('latin1')
      .decode(file)
      .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }
}

/** Without the padding, the quotes that padding hid from the parser, and Excel's guard for text: `="007"`. */
function tidy(cell: string): string {
  return cell.replace(/^(?:\s+|=)"([^"]*)"\s*$/, '$1').trim();
}

const nameOf = (cell: string): string => tidy(cell).toLowerCase();

function findHeader(
  text: string,
  separators: string[],
  required: string[],
): { separator: string; index: number } {
  for (const delimiter of separators) {
    const { data } = Papa.parse<string[]>(text.slice(0, HEAD_SIZE), {
      delimiter,
      newline: '\n',
      preview: HEADER_WITHIN,
    });
    const index = data.findIndex((cells) =>
      required.every((name) => cells.some((cell) => nameOf(cell) === name)),
    );
    if (index >= 0) return { separator: delimiter, index };
  }
  throw badInput('invalid_file', `The file has no header row with the columns ${listed(required)}.`, [
    'Its columns must be apart by commas, semicolons or tabs.',
  ]);
}

function checkMarks(text: string, separator: string): void {
  let marks = 0;
  for (const character of text) {
    if ((character === separator || character === '\n' || character === '"') && ++marks > MAX_MARKS) {
      throw badInput(
        'too_large',
        'The file has more than 500,000 cells and quotes, the most that are read.',
        ['Delete its empty rows and columns, or split it.'],
      );
    }
  }
}

/** Stops reading one past `maxRows`, which counts those that are not empty. */
export function readSheet(
  file: Uint8Array | string,
  required: string[],
  optional: string[],
  maxRows: number,
): Sheet {
  const notes: string[] = [];
  const decoded = decodeSheet(file, notes).replace(/\r\n?/g, '\n');
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(decoded);
  const text = decoded.slice(declared?.[0].length ?? 0);
  const { separator, index } = findHeader(text, declared?.[1] ? [declared[1]] : SEPARATORS, required);
  checkMarks(text, separator);

  const rows: Row[] = [];
  let [number, header] = [0, [] as string[]];
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: '\n',
    fastMode: false,
    step({ data, errors }, parser) {
      if (++number === index + 1) header = data.slice(0, data.findLastIndex(nameOf) + 1).map(nameOf);
      if (number <= index + 1 || data.every((cell) => cell.trim() === '')) return;
      const stray = data.slice(header.length).find((cell) => cell.trim());
      const fault = errors[0]
        ? 'its quotes do not pair up'
        : stray &&
          `${excerpt(stray)} stands in no column. Put quotes around a cell that holds a ${quote(separator)}`;
      const cells = [...required, ...optional].map((name) => [name, tidy(data[header.indexOf(name)] ?? '')]);
      if (rows.push({ number, cells: Object.fromEntries(cells), fault }) > maxRows) parser.abort();
    },
  });
  const known = [...required, ...optional];
  const repeated = known.find((name) => header.indexOf(name) !== header.lastIndexOf(name));
  if (repeated) throw badInput('invalid_file', `The column ${repeated} is there twice.`);
  return { separator, rows, notes, others: header.filter((name) => name && !known.includes(name)) };
}
