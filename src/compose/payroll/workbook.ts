// Reads an .xlsx workbook. read-excel-file sets no limits, and reads a cell with an error as empty. So the workbook is
// unpacked and checked here first, and read-excel-file gets a copy in which such cells contain text.
import { strToU8, Unzip, UnzipInflate, zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/universal';
import { badInput, InputError } from '../../antelope/errors.js';
import { excerpt, listed } from '../../antelope/text.js';
import { warning } from '../messages.js';
import { isHeader } from './header.js';
import { HEADER_WITHIN, isFilled, MAX_CELLS, tooManyCells, UNCALCULATED } from './sheet.js';
import type { Cell, Row, Sheet } from './sheet.js';
import { appearanceIn, placeOf } from './workbook-styles.js';

const MAX_UNPACKED = 32 * 1024 * 1024;
const MAX_PARTS = 1000;
// Deflate compresses at most a thousandfold, so one slice unpacks to at most 8 MiB.
const SLICE = 8192;

const EMPTY_CELL = /<(?:\w+:)?c\s[^<>]*\/>/g;
const EMPTY_ROW = /<(?:\w+:)?row\s[^<>]*(?:\/>|>\s*<\/(?:\w+:)?row>)/g;
const ROW_OR_CELL = /<(?:\w+:)?(?:row|c)\s[^<]*/g;
// A program that writes a formula may not save its result. An empty string does count as a result.
const NO_RESULT =
  /<((?:\w+:)?)c\s([^<>]*)>\s*<\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>)\s*(<\1v ?\/>|<\1v><\/\1v>)?\s*<\/\1c>/g;

// A program that cannot calculate may save 0 as each result, and ask for a full calculation on opening.
const ZERO_RESULT = /(<\/(?:\w+:)?f>\s*)<(?:\w+:)?v>0<\/(?:\w+:)?v>/g;

function unreadable(): InputError {
  return badInput('invalid_file', 'The file is not an .xlsx workbook, or it is damaged.', [
    'Save the file again as .xlsx or as CSV.',
  ]);
}

/** The XML parts, by their path. */
function unpack(file: Uint8Array): Map<string, string> {
  const parts = new Map<string, string>();
  let [size, count] = [0, 0];
  const zip = new Unzip((part) => {
    const [decoder, pieces] = [new TextDecoder(), [] as string[]];
    part.ondata = (error, data, isLast) => {
      if (error) throw error;
      size += data.length;
      pieces.push(decoder.decode(data, { stream: !isLast }));
      if (isLast) parts.set(part.name, pieces.join(''));
    };
    if (++count <= MAX_PARTS && /\.(xml|rels)$/.test(part.name)) part.start();
  });
  zip.register(UnzipInflate);
  for (let start = 0; start < file.length; start += SLICE) {
    zip.push(file.subarray(start, start + SLICE), start + SLICE >= file.length);
    if (size > MAX_UNPACKED || count > MAX_PARTS) {
      throw badInput(
        'too_large',
        'The workbook is too large to read. The limit is 32 MiB and 1,000 parts, once unpacked.',
        ['Save the sheet with the payments as a separate file.'],
      );
    }
  }
  return parts;
}

/** read-excel-file allocates every cell up to the last row and the last column. */
function cellsSpannedBy(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [tag] of xml.matchAll(ROW_OR_CELL)) {
    for (const [, name = ''] of tag.matchAll(/[\s:"']r\s*=\s*["']([^"']*)/g)) {
      const place = placeOf(name);
      if (!place) throw unreadable();
      [rows, columns] = [Math.max(rows, place.row), Math.max(columns, place.column)];
    }
  }
  return rows * columns;
}

function withErrorsAsText(xml: string): string {
  return xml
    .replace(EMPTY_CELL, '')
    .replace(EMPTY_ROW, '')
    .replace(ROW_OR_CELL, (tag) => tag.replace(/\st=["']e["']/, ' t="str"'))
    .replace(NO_RESULT, (cell, prefix: string, attributes: string, emptyValue?: string) =>
      emptyValue && attributes.includes('t="str"')
        ? cell
        : `<${prefix}c ${attributes.replace(/\bt="\w*"/, '')} t="str"><${prefix}v>${UNCALCULATED}</${prefix}v></${prefix}c>`,
    );
}

function cellOf(value: unknown): Cell {
  if (value instanceof Date) return { text: value.toJSON()?.slice(0, 10) ?? 'a date', type: 'date' };
  if (typeof value !== 'number') return { text: String(value ?? '') };
  // A spreadsheet shows 15 digits. Any further digits are floating-point error, as in 0.30000000000000004.
  return { text: NUMBER.format(value), type: 'number' };
}

const NUMBER = new Intl.NumberFormat('en', { useGrouping: false, maximumSignificantDigits: 15 });

async function readSheets(parts: Map<string, string>): Promise<{ name: string; rows: Row[] }[]> {
  let cells = 0;
  const isStale = /fullCalcOnLoad="(1|true)"/.test(parts.get('xl/workbook.xml') ?? '');
  const checked = [...parts].map(([path, xml]) => {
    const text = xml.includes('sheetData')
      ? withErrorsAsText(isStale ? xml.replace(ZERO_RESULT, '$1') : xml)
      : '';
    cells += cellsSpannedBy(text);
    if (cells > MAX_CELLS) throw tooManyCells();
    return [path, strToU8(text || xml)];
  });
  // The copy is not compressed, so read-excel-file starts no worker. The page's security policy would block a worker.
  const copy = zipSync(Object.fromEntries(checked), { level: 0 });
  const sheets = await readExcelFile(copy.buffer as ArrayBuffer);
  return sheets.map(({ sheet: name, data }) => ({
    name,
    rows: data
      .map((row, i) => ({ number: i + 1, cells: row.map(cellOf) }))
      .filter((row) => row.cells.some(isFilled)),
  }));
}

async function readPayrollSheet(file: Uint8Array): Promise<Sheet> {
  const parts = unpack(file);
  const sheets = (await readSheets(parts)).filter(({ rows }) => rows.length > 0);
  const namesOf = (some: typeof sheets) => listed(some.map(({ name }) => excerpt(name)));
  const payrolls = sheets.filter(({ rows }) => rows.slice(0, HEADER_WITHIN).some(isHeader));
  if (payrolls.length > 1) {
    throw badInput('invalid_file', `The workbook has payments in several sheets: ${namesOf(payrolls)}.`, [
      'Save the sheet that you want to pay as a separate file.',
    ]);
  }
  const [chosen] = [...payrolls, ...sheets];
  const others = sheets.filter((sheet) => sheet !== chosen);
  const has = (pattern: RegExp) => [...parts.values()].some((xml) => pattern.test(xml));
  const messages = [
    ...(chosen && others.length > 0
      ? [
          warning(
            `Only the sheet ${excerpt(chosen.name)} is paid. These sheets are ignored: ${namesOf(others)}. Check that they contain no payments.`,
          ),
        ]
      : []),
    ...(has(/<(?:\w+:)?row\s[^<>]*\bhidden="(?:1|true)"/)
      ? [
          warning(
            'The workbook has hidden or filtered rows. A payment in a hidden row is still paid, so check the number of payments.',
          ),
        ]
      : []),
  ];
  const appearance = appearanceIn(parts, chosen?.name ?? '');
  const rows = (chosen?.rows ?? []).map(({ number, cells }) => ({
    number,
    cells: cells.map((cell, i) => ({ ...cell, ...appearance(number, i + 1) })),
  }));
  return { rows, messages };
}

export function readWorkbook(file: Uint8Array): Promise<Sheet> {
  return readPayrollSheet(file).catch((error: unknown) => {
    throw error instanceof InputError ? error : unreadable().causedBy(error);
  });
}
