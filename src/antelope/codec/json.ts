import { at, badInput } from '../errors.js';
import type { InputError } from '../errors.js';
import { excerpt } from '../text.js';

/** Plain JSON. Decoded integers of 64 bits and more are strings, as a node writes them. */
export type Json = null | boolean | number | string | Json[] | { [field: string]: Json };

/** A number kept exactly as the file writes it, so that no digit is lost. */
export class Numeral {
  constructor(readonly text: string) {}
}

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Numeral);
}

export function mismatch(expected: string, value: unknown): InputError {
  let found =
    typeof value === 'string' ? excerpt(value) : value instanceof Numeral ? value.text.slice(0, 80) : '';
  found ||= Array.isArray(value) ? 'a list' : isFields(value) ? 'an object' : String(value);
  return badInput('invalid_value', `expected ${expected}, found ${found}.`);
}

export function asText(value: unknown, expected = 'text in quotes'): string {
  if (typeof value !== 'string') throw mismatch(expected, value);
  return value;
}

export function asList(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw mismatch('a list', value);
  return value;
}

/** Throws unless the value is an object whose fields are all in `known`. */
export function asFields(value: unknown, known: readonly string[]): Fields {
  if (!isFields(value)) throw mismatch(`an object with the fields ${known.join(', ')}`, value);
  const unknown = Object.keys(value).find((field) => !known.includes(field));
  if (unknown === undefined) return value;
  throw badInput('invalid_value', `unknown field ${excerpt(unknown)}.`, [
    `The allowed fields are: ${known.join(', ')}.`,
  ]);
}

export function fieldPath(path: string, field: string): string {
  const step = /^\w{1,80}$/.test(field) ? field : excerpt(field);
  return path ? `${path}.${step}` : step;
}

export function required<T>(fields: Fields, field: string, path: string, read: (value: unknown) => T): T {
  return at(fieldPath(path, field), () => {
    if (fields[field] === undefined) throw badInput('invalid_value', 'this field is missing.');
    return read(fields[field]);
  });
}

/** Treats null as a missing field, because tools written in Go use null for empty values. */
export function optional<T>(
  fields: Fields,
  field: string,
  path: string,
  read: (value: unknown) => T,
): T | undefined {
  return (fields[field] ?? undefined) === undefined ? undefined : required(fields, field, path, read);
}

// Paths are shortened because a stranger's ABI chooses the field names, and each value repeats its whole path.
const LONGEST_PATH = 100;

/** Maps each path, such as `owners[0].weight`, to its plain value, empty list or empty object. */
export function leavesOf(root: Json): Map<string, Json> {
  const leaves = new Map<string, Json>();
  function visit(value: Json, path: string): void {
    const entries = value !== null && typeof value === 'object' ? Object.entries(value) : [];
    if (entries.length === 0) leaves.set(leaves.has(path) ? `${path} (${leaves.size})` : path, value);
    for (const [key, inner] of entries) {
      const next = Array.isArray(value) ? `${path}[${key}]` : fieldPath(path, key);
      visit(inner, next.length > LONGEST_PATH ? `…${next.slice(-LONGEST_PATH)}` : next);
    }
  }
  visit(root, '');
  return leaves;
}
