// Every name is checked here first, because WharfKit's Name.from turns invalid characters into dots and cuts long names.
import { Bytes, Name } from '@wharfkit/antelope';
import { splitLevel } from './authority/permissions.js';
import type { Level } from './authority/permissions.js';
import { badInput } from './errors.js';
import { excerpt } from './text.js';

function whyInvalid(name: string): string | undefined {
  if (/[^a-z1-5.]/.test(name)) return 'it may contain only a to z, 1 to 5 and dots';
  if (name.length > 13) return 'it is longer than 13 characters';
  if (name.length === 13 && /[k-z]$/.test(name)) {
    return 'it is too long. A name can have a 13th character only if that character is a to j or 1 to 5';
  }
  return name.endsWith('.') ? 'it ends with a dot' : undefined;
}

/** Accepts capitals and surrounding spaces. The empty name is valid on chain, but is usually a mistake. */
export function parseName(text: string, mayBeEmpty = false): string {
  // Only A to Z are lowered, because toLowerCase would turn the Kelvin sign into a k.
  const name = text.trim().replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
  const reason = name === '' && !mayBeEmpty ? 'it is empty' : whyInvalid(name);
  if (reason) throw badInput('invalid_name', `${excerpt(text)} is not a valid name: ${reason}.`);
  return name;
}

/** A valid name's 64-bit form. */
export function numberOf(name: string): bigint {
  return BigInt(String(Name.from(name).value));
}

/** Parses `account@permission`. An account name alone means its `active` permission. */
export function parseLevel(text: string): Level {
  const [actor = '', permission = 'active', ...rest] = text.split('@');
  if (rest.length > 0) {
    throw badInput('invalid_name', `${excerpt(text)} is not of the form account@permission.`);
  }
  return `${parseName(actor)}@${parseName(permission)}`;
}

/** Returns the account name from `account` or `account@permission`. */
export function parseActor(text: string): string {
  return splitLevel(parseLevel(text)).actor;
}

/** Accepts capitals, surrounding spaces and a leading 0x. `size` is in bytes. */
export function parseHex(text: string, size?: number): Bytes {
  const hex = text.trim().replace(/^0x/i, '');
  if (/[^0-9a-f]/i.test(hex)) throw badInput('invalid_value', `${excerpt(text)} is not hex.`);
  if (size === undefined && hex.length % 2 !== 0) {
    throw badInput('invalid_value', `${excerpt(text)} has an odd number of hex digits.`);
  }
  if (size !== undefined && hex.length !== size * 2) {
    throw badInput('invalid_value', `${excerpt(text)} has ${hex.length} hex digits, but needs ${size * 2}.`);
  }
  return Bytes.from(hex);
}
