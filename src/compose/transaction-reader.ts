// Reads a transaction that a file gives as JSON, as packed bytes, or as both.
import { Transaction } from '@wharfkit/antelope';
import type { Action, Bytes } from '@wharfkit/antelope';
import { unpackTransaction } from '../antelope/abi/transaction.js';
import { asFields, asList, asText, fieldPath, isFields, optional, required } from '../antelope/codec/json.js';
import type { Fields } from '../antelope/codec/json.js';
import { readInteger } from '../antelope/codec/numbers.js';
import { at, badInput } from '../antelope/errors.js';
import { parseDate } from '../antelope/time.js';
import { readActions } from './action-reader.js';
import type { ReadContext } from './action-reader.js';
import { checkPackedSize } from './limits.js';

/** A transaction that came with signatures, and so may have been sent already. */
export interface SignedOriginal {
  /** The transaction's ID. Absent if part of the header is missing from the file. */
  id?: string;
  /** In milliseconds. */
  expiration?: number;
}

/** The parts of a transaction that a proposal keeps. */
export interface TransactionBody {
  actions: Action[];
  /** In milliseconds, if the file has one. */
  expiration?: number;
  /** In seconds. */
  delay?: number;
  signed?: SignedOriginal[];
}

// The header fields that a proposal does not use, with their sizes. They are zeroed so that they do not affect the hash.
const IGNORED_BITS = {
  ref_block_num: 16,
  ref_block_prefix: 32,
  max_net_usage_words: 32,
  max_cpu_usage_ms: 8,
};
const MUST_BE_EMPTY = ['context_free_actions', 'transaction_extensions', 'context_free_data'];
const FIELDS = [
  'expiration',
  'delay_sec',
  'actions',
  'signatures',
  ...Object.keys(IGNORED_BITS),
  ...MUST_BE_EMPTY,
];

export function requireEmpty(items: { length: number }): void {
  if (items.length > 0) {
    throw badInput('invalid_file', 'a proposal cannot include this field, so it must be empty.');
  }
}

export function hasSignatures(fields: unknown): boolean {
  return isFields(fields) && [fields.signatures ?? []].flat().some((signature) => signature !== '');
}

function headerIn(value: unknown, path: string): Record<string, string> {
  const entries = Object.entries(IGNORED_BITS).flatMap(
    ([field, bits]) =>
      optional(value as Fields, field, path, (each) => [[field, String(readInteger(each, bits, false))]]) ??
      [],
  );
  return Object.fromEntries(entries);
}

export const toSeconds = (time: number): number =>
  Math.min(Math.max(Math.floor(time / 1000), 0), 2 ** 32 - 1);

/** @param isSigned True if the file has signatures next to the transaction, rather than inside it. */
export async function readTransaction(
  value: unknown,
  path: string,
  context: ReadContext,
  isSigned = false,
): Promise<TransactionBody> {
  const fields = at(path || 'The transaction', () => asFields(value, FIELDS));
  const header = headerIn(fields, path);
  for (const field of MUST_BE_EMPTY) optional(fields, field, path, (each) => requireEmpty(asList(each)));
  const expiration = optional(fields, 'expiration', path, (each) => Number(parseDate(asText(each)) / 1000n));
  const delay = optional(fields, 'delay_sec', path, (each) => Number(readInteger(each, 32, false)));
  const listed = required(fields, 'actions', path, asList);
  const actions = await readActions(
    listed.map((action, i) => [action, `${fieldPath(path, 'actions')}[${i}]`]),
    context,
  );
  if (!isSigned && !hasSignatures(fields)) return { actions, expiration, delay };
  const original =
    expiration !== undefined && header.ref_block_num && header.ref_block_prefix
      ? Transaction.from({
          ref_block_num: 0,
          ref_block_prefix: 0,
          ...header,
          expiration: toSeconds(expiration),
          delay_sec: delay ?? 0,
          actions,
        })
      : undefined;
  return { actions, expiration, delay, signed: [{ id: original?.id.hexString, expiration }] };
}

export function bodyOf(transaction: Transaction): TransactionBody {
  const { actions, expiration, delay_sec, context_free_actions, transaction_extensions } = transaction;
  at('context_free_actions', () => requireEmpty(context_free_actions));
  at('transaction_extensions', () => requireEmpty(transaction_extensions));
  return { actions, expiration: expiration.toMilliseconds(), delay: Number(delay_sec) };
}

export function unpack(packed: Bytes): Transaction {
  checkPackedSize(packed.length);
  const unpacked = unpackTransaction(packed);
  if (!unpacked || unpacked.trailing > 0) {
    throw badInput('invalid_file', 'these bytes are not exactly one transaction.');
  }
  return unpacked.transaction;
}

/** The two forms must match, because people read the decoded form while the packed form is what runs. */
export async function requireSame(
  packed: Transaction,
  value: unknown,
  path: string,
  context: ReadContext,
): Promise<void> {
  const { actions, expiration, delay } = await readTransaction(value, path, context);
  const decoded = Transaction.from({
    ...packed,
    ...headerIn(value, path),
    expiration: expiration === undefined ? packed.expiration : toSeconds(expiration),
    delay_sec: delay ?? packed.delay_sec,
    actions,
  });
  if (decoded.equals(packed)) return;
  throw badInput('invalid_file', `${path}: this field does not match the packed transaction.`, [
    'Delete whichever of the two is out of date.',
  ]);
}
