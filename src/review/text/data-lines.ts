// An action's decoded data, or its hex.
import { Bytes, Checksum256 } from '@wharfkit/antelope';
import type { Json } from '../../antelope/codec/json.js';
import { count, quote } from '../../antelope/text.js';
import { indented, line } from './lines.js';
import type { Line } from './lines.js';

// Nobody reads more hex than this.
const LONGEST_HEX = 2048;

export function showHex(hex: string, full: boolean): string {
  if (full || hex.length <= LONGEST_HEX) return hex || '(none)';
  return `${hex.slice(0, 32)}... (${count(hex.length / 2, 'byte')}, SHA-256 ${Checksum256.hash(Bytes.from(hex))})`;
}

function scalarWords(value: Json, full: boolean): string | undefined {
  if (typeof value === 'string') {
    const isLongHex = value.length > LONGEST_HEX && value.length % 2 === 0 && !/[^0-9a-f]/.test(value);
    return isLongHex ? showHex(value, full) : quote(value);
  }
  return value === null || typeof value !== 'object' || Object.keys(value).length === 0
    ? JSON.stringify(value)
    : undefined;
}

/** Unless `full` is set, consecutive plain values share a line. */
export function dataLines(value: Json, full: boolean): Line[] {
  const words = scalarWords(value, full);
  if (words !== undefined) return words === '{}' ? [] : [line(`data: ${words}`)];
  const lines: Line[] = [];
  let open: Line | undefined;
  for (const [key, inner] of Object.entries(value as Record<string, Json>)) {
    // A stranger can choose the field names in an ABI, so an unusual name is quoted.
    const label = Array.isArray(value) ? `[${key}]` : `${/^\w+$/.test(key) ? key : quote(key)}:`;
    const plain = scalarWords(inner, full);
    if (plain === undefined) lines.push(line(label), ...indented(dataLines(inner, full)));
    else if (open && open === lines.at(-1) && !full) open.text += `, ${label} ${plain}`;
    else lines.push((open = line(`${label} ${plain}`)));
  }
  return lines;
}

/** Removes these paths from the value. A list that becomes empty is removed too. */
export function withoutPaths(value: Json, paths: readonly string[][]): Json | undefined {
  if (paths.some(({ length }) => length === 0)) return undefined;
  if (paths.length === 0 || value === null || typeof value !== 'object') return value;
  const kept = Object.entries(value).flatMap(([key, inner]): [string, Json][] => {
    const rest = withoutPaths(
      inner,
      paths.filter(([first]) => first === key).map((path) => path.slice(1)),
    );
    return rest === undefined ? [] : [[key, rest]];
  });
  if (!Array.isArray(value)) return Object.fromEntries(kept);
  return kept.length > 0 ? kept.map(([, inner]) => inner) : undefined;
}
