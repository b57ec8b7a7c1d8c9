// In a signing request, a wallet replaces these two names with the signer's actor and permission.
import type { Action } from '@wharfkit/antelope';
import { AbiBook } from './codec/abi-book.js';
import type { SchemaSource } from './codec/abi-book.js';
import { decodeFaithfully } from './codec/decode.js';
import type { Json } from './codec/json.js';

export function isPlaceholder(name: unknown): boolean {
  return name === '............1' || name === '............2';
}

function containsPlaceholder(value: Json): boolean {
  return typeof value === 'object' && value !== null
    ? Object.values(value).some(containsPlaceholder)
    : isPlaceholder(value);
}

/** The index of the first action that a wallet would change, or -1. */
export async function findPlaceholder(actions: readonly Action[], source: SchemaSource): Promise<number> {
  const book = new AbiBook(source);
  await book.load(actions.map(({ account }) => String(account)));
  return actions.findIndex(({ account, name, authorization, data }) => {
    if (authorization.some(({ actor, permission }) => [actor, permission].map(String).some(isPlaceholder))) {
      return true;
    }
    const schema = book.schemaOf(String(account));
    const decoded = schema && decodeFaithfully(schema, schema.actionType(String(name)) ?? '', data);
    // If the data cannot be decoded, any eight bytes may be a name.
    return decoded && 'value' in decoded
      ? containsPlaceholder(decoded.value)
      : /^(..)*?0[12]0{14}/.test(data.hexString);
  });
}
