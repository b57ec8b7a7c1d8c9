// Recognises which form a file of actions has, and reads it.
import { Bytes } from '@wharfkit/antelope';
import type { Level } from '../antelope/authority/permissions.js';
import { AbiBook } from '../antelope/codec/abi-book.js';
import type { SchemaSource } from '../antelope/codec/abi-book.js';
import {
  asFields,
  asList,
  asText,
  isFields,
  mismatch,
  Numeral,
  optional,
  required,
} from '../antelope/codec/json.js';
import type { Fields } from '../antelope/codec/json.js';
import { at, badInput } from '../antelope/errors.js';
import { parseHex } from '../antelope/names.js';
import { readActions } from './action-reader.js';
import type { ReadContext } from './action-reader.js';
import { decodeText, isSigningRequest } from './encoding.js';
import { inflate } from './inflate.js';
import { readLevels } from './levels.js';
import type { DraftMessage } from './messages.js';
import { parseJson } from './parse-json.js';
import { isReview, readReview } from './review-file.js';
import {
  hasSignatures,
  bodyOf,
  readTransaction,
  requireEmpty,
  requireSame,
  unpack,
} from './transaction-reader.js';
import type { TransactionBody } from './transaction-reader.js';

/** The actions and settings in a file. */
export interface ActionsFile extends TransactionBody {
  /** The chains that the file was made for, if it names any. */
  chainIds?: string[];
  requested?: Level[];
  description?: string;
  /** Notes and warnings from reading the file. */
  messages: DraftMessage[];
}

type Contents = Omit<ActionsFile, 'messages'>;

const ID_FIELDS = ['id', 'transaction_id'];
const PACKED_FIELDS = [
  'signatures',
  'compression',
  'packed_context_free_data',
  'context_free_data',
  'packed_trx',
  'transaction',
  ...ID_FIELDS,
];
const STORED_FIELDS = [
  'proposer',
  'proposal_name',
  'packed_transaction',
  'transaction',
  'earliest_exec_time',
  'description',
  'approvals',
  ...ID_FIELDS,
];
const PROPOSE_FIELDS = ['proposer', 'proposal_name', 'requested', 'trx', 'description'];

function isCompressed(value: unknown): boolean {
  const text = value instanceof Numeral ? value.text : String(value);
  if (!['none', '0', 'false', 'zlib', '1', 'true'].includes(text)) throw mismatch('"none" or "zlib"', value);
  return ['zlib', '1', 'true'].includes(text);
}

/** Reads the packed transaction in `field`. Any decoded copy or ID in the other fields must match it. */
async function readPacked(fields: Fields, field: string, context: ReadContext): Promise<Contents> {
  const compressed = optional(fields, 'compression', '', isCompressed);
  const bytesOf = (value: unknown) => {
    const bytes = parseHex(asText(value));
    return compressed && bytes.length > 0 ? Bytes.from(inflate(bytes.array, 'zlib')) : bytes;
  };
  optional(fields, 'packed_context_free_data', '', (each) =>
    requireEmpty(bytesOf(each).hexString.replace(/^00$/, '')),
  );
  optional(fields, 'context_free_data', '', (each) => requireEmpty(asList(each)));
  const transaction = required(fields, field, '', (each) => unpack(bytesOf(each)));
  const body = at(field, () => bodyOf(transaction));
  if (fields.transaction) await requireSame(transaction, fields.transaction, 'transaction', context);
  for (const name of ID_FIELDS) {
    optional(fields, name, '', (each) => {
      if (!parseHex(asText(each), 32).equals(transaction.id.array)) {
        throw badInput('invalid_file', 'this ID is not the hash of the packed transaction.');
      }
    });
  }
  if (![fields, fields.transaction].some(hasSignatures)) return body;
  return { ...body, signed: [{ id: transaction.id.hexString, expiration: body.expiration }] };
}

async function readPropose(fields: Fields, context: ReadContext): Promise<Contents> {
  const requested = fields.requested ? readLevels(fields.requested, 'requested') : [];
  return {
    ...(await readTransaction(fields.trx, 'trx', context)),
    requested: requested.length > 0 ? requested : undefined,
    description: optional(fields, 'description', '', asText),
  };
}

async function readObject(root: Fields, context: ReadContext): Promise<Contents> {
  const only = (title: string, known: string[]) => at(title, () => asFields(root, known));
  if ('packed_trx' in root) {
    return readPacked(only('The packed transaction', PACKED_FIELDS), 'packed_trx', context);
  }
  if ('packed_transaction' in root) {
    return readPacked(only('The stored proposal', STORED_FIELDS), 'packed_transaction', context);
  }
  if (isReview(root)) return readReview(root, context);
  if ('trx' in root) return readPropose(only('The data of the propose action', PROPOSE_FIELDS), context);
  if ('transaction' in root) {
    return readTransaction(
      only('The file', ['transaction', 'signatures']).transaction,
      'transaction',
      context,
      hasSignatures(root),
    );
  }
  return 'actions' in root
    ? readTransaction(root, '', context)
    : { actions: await readActions([[root, '']], context) };
}

async function readJson(root: unknown, context: ReadContext): Promise<Contents> {
  if (Array.isArray(root)) {
    return {
      actions: await readActions(
        root.map((action, i) => [action, `[${i}]`]),
        context,
      ),
    };
  }
  if (!isFields(root)) {
    throw badInput('invalid_file', 'The file must contain an action, a list of actions or a transaction.');
  }
  const chainIds = optional(root, 'chain_id', '', (each) => [parseHex(asText(each), 32).hexString]);
  delete root.chain_id;
  return { ...(await readObject(root, context)), chainIds };
}

/** Throws `InputError`. */
export async function readActionsFile(file: Uint8Array | string, source: SchemaSource): Promise<ActionsFile> {
  const text = decodeText(file);
  const messages: DraftMessage[] = [];
  const contents = isSigningRequest(text)
    ? await (await import('./signing-request.js')).readSigningRequest(text, source)
    : await readJson(parseJson(text), { book: new AbiBook(source), messages });
  return { ...contents, messages };
}
