// Reads a workbook's number formats and merged cells, because read-excel-file returns only the cells' values.
import type { Cell } from './sheet.js';

export type Appearance = Pick<Cell, 'format' | 'isMergedAway'>;

/** The built-in formats that add a currency or percent sign. A workbook refers to them only by their ID. */
const BUILT_IN: Record<string, string> = {
  5: '$0',
  6: '$0',
  7: '$0',
  8: '$0',
  9: '0%',
  10: '0%',
  42: '$0',
  44: '$0',
};
const PLAIN = /^(general|0|@)$/i;
const ENTITIES: Record<string, string> = { quot: '"', apos: "'", amp: '&', lt: '<', gt: '>' };
const MAX_MERGED_CELLS = 100_000;

const decoded = (text: string): string =>
  text.replace(/&(\w{2,4});/g, (all, name: string) => ENTITIES[name] ?? all);

function attributeOf(tag: string, name: string): string {
  const [, , value = ''] = new RegExp(`[\\s:]${name}=(["'])(.{0,300}?)\\1`).exec(tag) ?? [];
  return decoded(value);
}

function tagsIn(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<]*`, 'g')) ?? [];
}

/** `B3` is row 3 and column 2. Undefined if the text is not a cell reference. */
export function placeOf(name: string): { row: number; column: number } | undefined {
  const [, letters = '', digits] = /^([A-Z]{0,3})(\d{1,7})$/.exec(name) ?? [];
  const column = [...letters].reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0);
  return digits ? { row: Number(digits), column } : undefined;
}

/** The number format of each style. Undefined for a style that shows only the plain number. */
function formatsIn(styles: string): (string | undefined)[] {
  const codes = new Map(
    tagsIn(styles, 'numFmt').map((tag) => [attributeOf(tag, 'numFmtId'), attributeOf(tag, 'formatCode')]),
  );
  return tagsIn(styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? '', 'xf').map((tag) => {
    const id = attributeOf(tag, 'numFmtId') || '0';
    const code = codes.get(id) ?? BUILT_IN[id] ?? (['0', '1', '49'].includes(id) ? '0' : '0.0');
    return PLAIN.test(code) ? undefined : code;
  });
}

/** The text that a format shows beside a positive number, such as `USDT`, `$` or `%`. */
export function unitIn(format: string): string {
  const tokens: string[] = format.replace(/general/i, '').match(/"[^"]*"|\[[^\]]*\]|[\\_*].|./gu) ?? [];
  const end = tokens.indexOf(';');
  const shown = tokens.slice(0, end < 0 ? undefined : end).map((token) => {
    if (token.startsWith('[')) return /^\[\$([^\]-]*)/.exec(token)?.[1] ?? '';
    return /^[_*]/.test(token) ? '' : token;
  });
  return shown.join('').replace(/[^\p{L}\p{Sc}%]/gu, '');
}

/** Looks up a cell of the named sheet by its row and column, both counted from 1. */
export function appearanceIn(
  parts: ReadonlyMap<string, string>,
  sheet: string,
): (row: number, column: number) => Appearance {
  const find = (path: string, name: string, attribute: string, value: string) =>
    tagsIn(parts.get(path) ?? '', name).find((tag) => attributeOf(tag, attribute) === value) ?? '';
  const id = attributeOf(find('xl/workbook.xml', 'sheet', 'name', sheet), 'id');
  const path = attributeOf(find('xl/_rels/workbook.xml.rels', 'Relationship', 'Id', id), 'Target');
  const xml = parts.get(path.startsWith('/') ? path.slice(1) : `xl/${path}`) ?? '';

  const formats = formatsIn(parts.get('xl/styles.xml') ?? '');
  const formatted = new Map<string, string | undefined>();
  for (const tag of formats.some(Boolean) ? tagsIn(xml, 'c') : []) {
    const [place, format] = [placeOf(attributeOf(tag, 'r')), formats[Number(attributeOf(tag, 's'))]];
    if (place && format && !tag.includes('/>')) formatted.set(`${place.row} ${place.column}`, format);
  }
  // A merged range stores its value in its first row, so only the rows below that lose the value.
  const merged = new Set<string>();
  let budget = MAX_MERGED_CELLS;
  for (const tag of tagsIn(xml, 'mergeCell')) {
    const [first, last] = attributeOf(tag, 'ref').split(':').map(placeOf);
    for (let row = (first?.row ?? 0) + 1; first && last && row <= last.row && budget-- > 0; row++) {
      merged.add(`${row} ${first.column}`);
    }
  }
  return (row, column) => ({
    format: formatted.get(`${row} ${column}`),
    isMergedAway: merged.has(`${row} ${column}`),
  });
}
