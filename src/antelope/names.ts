// WharfKit's Name.from turns what is invalid into dots and cuts what is long, so every name passes here first.
import { Bytes, Name } from '@wharfkit/antelope';
import { splitLevel } from './authority/permissions.js';
import type { Level } from './authority/permissions.js';
import { badInput } from './errors.js';
import { excerpt } from './text.js';

function nameFault(name: string): string | undefined {
  if (/[^a-z1-5.]/.test(name)) return 'it may hold only a to z, 1 to 5 and dots';
  if (name.length > 13) return 'it is longer than 13 characters';
  if (name.length === 13 && /[k-z]$/.test(name)) {
    return 'it is too long, as a 13th character must be a to j or 1 to 5';
  }
  return name.endsWith('.') ? 'it ends with a dot' : undefined;
}

/** Forgives capitals and surrounding spaces. The empty name is valid on chain, but rarely meant. */
export function parseName(text: string, mayBeEmpty = false): string {
  // Not toLowerCase alone, which would make a k of the Kelvin sign.
  const name = text.trim().replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
  const fault = name === '' && !mayBeEmpty ? 'it is empty' : nameFault(name);
  if (fault) throw badInput('invalid_name', `${excerpt(text)} is not a valid name: ${fault}.`);
  return name;
}

/** A valid name's 64-bit form. */
export function numberOf(name: string): bigint {
  return BigInt(String(Name.from(name).value));
}

/** `actor@permission`, or `actor` for its active permission. */
export function parseLevel(text: string): Level {
  const [actor = '', permission = 'active', ...rest] = text.split('@');
  if (rest.length > 0) {
    throw badInput('invalid_name', `${excerpt(text)} is not of the form actor@permission.`);
  }
  return `${parseName(actor)}@${parseName(permission)}`;
}

/** An account's name, from `actor` or `actor@permission`. */
export function parseActor(text: string): string {
  return splitLevel(parseLevel(text)).actor;
}

/** Forgives capitals, surrounding spaces and a leading 0x. */
export function parseHex(text: string, size?: number): Bytes {
  const hex = text.trim().replace(/^0x/i, '');
  if (/[^0-9a-f]/i.test(hex)) throw badInput('invalid_value', `${excerpt(text)} is not hex.`);
  if (hex.length % 2 !== 0) {
    throw badInput('invalid_value', `${excerpt(text)} has an odd number of hex digits.`);
  }
  if (size !== undefined && hex.length !== size * 2) {
    throw badInput('invalid_value', `${excerpt(text)} has ${hex.length} hex digits, and needs ${size * 2}.`);
  }
  return Bytes.from(hex);
}
