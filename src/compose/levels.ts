import { levelOf, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { asFields, asList, asText, isFields, required } from '../antelope/codec/json.js';
import { at, badInput } from '../antelope/errors.js';
import { parseLevel, parseName } from '../antelope/names.js';
import { decodeText } from './encoding.js';
import { parseJson } from './parse-json.js';

export const readName = (value: unknown): string => parseName(asText(value, 'a name in quotes'));

export function readLevel(value: unknown, path: string): { actor: string; permission: string } {
  if (typeof value === 'string') return splitLevel(at(path, () => parseLevel(value)));
  const names = ['actor', 'permission'];
  const isPair = Array.isArray(value) && value.length === 2;
  const fields = isPair ? { actor: value[0], permission: value[1] } : at(path, () => asFields(value, names));
  return {
    actor: required(fields, 'actor', path, readName),
    permission: required(fields, 'permission', path, readName),
  };
}

export const MAX_LEVELS = 1000;
export const TOO_MANY_LEVELS = 'Approval is requested from more than 1,000 permissions, which is the limit.';

export function readLevels(value: unknown, path: string): Level[] {
  const items = at(path || 'The file', () => asList(value));
  if (items.length > MAX_LEVELS) throw badInput('too_large', TOO_MANY_LEVELS);
  return items.map((item, i) => levelOf(readLevel(item, `${path}[${i}]`)));
}

/**
 * Reads a JSON list, a proposal's `requested` field, or plain text with permissions separated by whitespace or
 * commas.
 */
export function readLevelsFile(file: Uint8Array | string): Level[] {
  const text = decodeText(file);
  const isJson = /^\s*[[{/]/.test(text);
  const root = isJson
    ? parseJson(text)
    : text
        .replace(/#.*/g, '')
        .trim()
        .split(/[\s,;]+/, MAX_LEVELS + 2)
        .filter(Boolean);
  const levels = isFields(root) ? readLevels(root.requested, 'requested') : readLevels(root, '');
  if (levels.length === 0) throw badInput('invalid_file', 'The file lists no permissions.');
  return levels;
}
