// The forms that a file of actions can take.
import type { Action } from '@wharfkit/antelope';
import { unpackTransaction } from '../antelope/abi/transaction.js';
import { AbiBook } from '../antelope/codec/abi-book.js';
import type { SchemaSource } from '../antelope/codec/abi-book.js';
import { asFields, asList, asText, isFields, mismatch, Numeral } from '../antelope/codec/json.js';
import type { Fields } from '../antelope/codec/json.js';
import { readInteger } from '../antelope/codec/numbers.js';
import { at, badInput } from '../antelope/errors.js';
import { parseHex } from '../antelope/names.js';
import { parseDate } from '../antelope/time.js';
import { checkPackedSize, readActions } from './action-reader.js';
import { decodeText } from './encoding.js';
import { parseJson } from './parse-json.js';

/** What a file asks for. */
export interface ActionsFile {
  actions: Action[];
  /** In milliseconds, if the file is a transaction that has one. */
  expiration?: number;
  /** In seconds. */
  delay?: number;
}

// A proposal has no use for these, and zeroes them so that its hash does not depend on them.
const IGNORED_BITS = {
  ref_block_num: 16,
  ref_block_prefix: 32,
  max_net_usage_words: 32,
  max_cpu_usage_ms: 8,
};
const MUST_BE_EMPTY = ['context_free_actions', 'transaction_extensions', 'context_free_data'];
const TRANSACTION_FIELDS = [
  'expiration',
  'delay_sec',
  'actions',
  'signatures',
  ...Object.keys(IGNORED_BITS),
  ...MUST_BE_EMPTY,
];
const PACKED_FIELDS = ['signatures', 'compression', 'packed_context_free_data', 'packed_trx'];

function optional<T>(fields: Fields, field: string, read: (value: unknown) => T): T | undefined {
  return fields[field] === undefined ? undefined : at(field, () => read(fields[field]));
}

function requireEmpty(items: { length: number }): void {
  if (items.length > 0) throw badInput('invalid_file', 'a proposal cannot carry this, so it must be empty.');
}

async function readTransaction(value: Fields, book: AbiBook): Promise<ActionsFile> {
  const fields = at('The transaction', () => asFields(value, TRANSACTION_FIELDS));
  for (const [field, bits] of Object.entries(IGNORED_BITS)) {
    optional(fields, field, (each) => readInteger(each, bits, false));
  }
  for (const field of MUST_BE_EMPTY) optional(fields, field, (each) => requireEmpty(asList(each)));
  const expiration = optional(fields, 'expiration', (each) => Number(parseDate(asText(each)) / 1000n));
  const delay = optional(fields, 'delay_sec', (each) => Number(readInteger(each, 32, false)));
  const actions = at('actions', () => asList(fields.actions));
  return {
    actions: await readActions(
      actions.map((action, i) => [action, `actions[${i}]`]),
      book,
    ),
    expiration,
    delay,
  };
}

function readPacked(value: Fields): ActionsFile {
  const fields = at('The packed transaction', () => asFields(value, PACKED_FIELDS));
  optional(fields, 'packed_context_free_data', (each) => requireEmpty(parseHex(asText(each))));
  optional(fields, 'compression', (each) => {
    if (each !== 'none' && !(each instanceof Numeral && each.text === '0')) throw mismatch('"none"', each);
  });
  return at('packed_trx', () => {
    const packed = parseHex(asText(fields.packed_trx));
    checkPackedSize(packed.length);
    const unpacked = unpackTransaction(packed);
    if (!unpacked || unpacked.trailing > 0) {
      throw badInput('invalid_file', 'these bytes are not exactly one transaction.');
    }
    const { actions, expiration, delay_sec, context_free_actions, transaction_extensions } =
      unpacked.transaction;
    at('context_free_actions', () => requireEmpty(context_free_actions));
    at('transaction_extensions', () => requireEmpty(transaction_extensions));
    return { actions, expiration: expiration.toMilliseconds(), delay: Number(delay_sec) };
  });
}

/** Reads one action, a list of actions, a transaction or a packed transaction. Throws `InputError`. */
export async function readActionsFile(file: Uint8Array | string, source: SchemaSource): Promise<ActionsFile> {
  const root = parseJson(decodeText(file));
  const book = new AbiBook(source);
  if (Array.isArray(root)) {
    return {
      actions: await readActions(
        root.map((action, i) => [action, `[${i}]`]),
        book,
      ),
    };
  }
  if (!isFields(root)) {
    throw badInput('invalid_file', 'The file must hold an action, a list of actions or a transaction.');
  }
  if ('packed_trx' in root) return readPacked(root);
  return 'actions' in root ? readTransaction(root, book) : { actions: await readActions([[root, '']], book) };
}
