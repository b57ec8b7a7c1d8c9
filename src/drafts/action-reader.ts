import { Action, Serializer } from '@wharfkit/antelope';
import type { Bytes } from '@wharfkit/antelope';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { AbiBook } from '../antelope/codec/abi-book.js';
import { encodeValue } from '../antelope/codec/encode.js';
import { asFields, asList, asText, fieldPath, isFields } from '../antelope/codec/json.js';
import type { Fields } from '../antelope/codec/json.js';
import { at, badInput } from '../antelope/errors.js';
import { parseHex, parseLevel, parseName } from '../antelope/names.js';

const ACTION_FIELDS = ['account', 'name', 'authorization', 'data', 'hex_data'];
// Each costs a request to the node.
const MAX_CONTRACTS = 1000;

/** Twice what chains allow a transaction. Reading stops here, before it gets slow. */
const MAX_PACKED_SIZE = 1024 * 1024;

export function checkPackedSize(size: number): void {
  if (size > MAX_PACKED_SIZE) {
    throw badInput('too_large', 'The actions come to more than 1 MiB, which no transaction can hold.');
  }
}

interface Reading {
  book: AbiBook;
  /** The bytes that the actions so far will take. */
  size: number;
}

function required<T>(fields: Fields, field: string, path: string, read: (value: unknown) => T): T {
  return at(fieldPath(path, field), () => {
    if (fields[field] === undefined) throw badInput('invalid_value', 'this field is missing.');
    return read(fields[field]);
  });
}

const readName = (value: unknown): string => parseName(asText(value, 'a name in quotes'));
const readHex = (value: unknown): Bytes => parseHex(asText(value, 'an object, or hex in quotes'));

function readLevel(value: unknown, path: string): { actor: string; permission: string } {
  if (typeof value === 'string') return splitLevel(at(path, () => parseLevel(value)));
  const fields = at(path, () => asFields(value, ['actor', 'permission']));
  return {
    actor: required(fields, 'actor', path, readName),
    permission: required(fields, 'permission', path, readName),
  };
}

function readData(fields: Fields, contract: string, name: string, path: string, book: AbiBook): Bytes {
  const { data } = fields;
  if (!isFields(data) && !Array.isArray(data)) return required(fields, 'data', path, readHex);
  const dataPath = fieldPath(path, 'data');
  const schema = book.schemaOf(contract);
  const type = schema?.actionType(name);
  if (!schema || type === undefined) {
    const cause = schema
      ? `the ABI of ${contract} has no action ${name}`
      : `${contract} has no ABI on this chain`;
    throw badInput('invalid_abi', `${dataPath}: ${cause}.`, [
      'Check the names and the node, or give the data as hex.',
    ]);
  }
  let inner: Reading | undefined;
  return encodeValue(schema, type, data, dataPath, (action, where) => {
    inner ??= { book: book.fork(), size: 0 };
    return Serializer.objectify(readAction(action, where, inner));
  });
}

function readAction(value: unknown, path: string, reading: Reading): Action {
  const { book } = reading;
  const fields = at(path || 'The action', () => asFields(value, ACTION_FIELDS));
  const account = required(fields, 'account', path, readName);
  const name = required(fields, 'name', path, readName);
  const levels = required(fields, 'authorization', path, (given) =>
    typeof given === 'string' || isFields(given) ? [given] : asList(given),
  );
  checkPackedSize((reading.size += 18 + 16 * levels.length));
  const authorization = levels.map((level, i) =>
    readLevel(level, `${fieldPath(path, 'authorization')}[${i}]`),
  );

  const copy = fields.hex_data === undefined ? undefined : required(fields, 'hex_data', path, readHex);
  const data = copy && fields.data === undefined ? copy : readData(fields, account, name, path, book);
  if (copy && !copy.equals(data)) {
    const advice = 'Delete the one that is out of date.';
    throw badInput(
      'invalid_file',
      `${fieldPath(path, 'hex_data')}: it says something other than data does.`,
      [advice],
    );
  }
  checkPackedSize((reading.size += data.length));
  const action = Action.from({ account, name, authorization, data });
  book.pass(action);
  return action;
}

/** The contracts of all that look like actions with JSON data, nested ones included. */
function findContracts(value: unknown, found: Set<string>): void {
  if (!isFields(value) && !Array.isArray(value)) return;
  if (isFields(value) && typeof value.account === 'string' && typeof value.data === 'object') {
    try {
      found.add(parseName(value.account));
    } catch {
      // If it is an action, reading it will say what is wrong, and where.
    }
  }
  for (const inner of Object.values(value)) findContracts(inner, found);
}

/** Reads actions whose data is JSON or hex. Each comes with its path in the file. */
export async function readActions(
  values: [value: unknown, path: string][],
  book: AbiBook,
): Promise<Action[]> {
  const contracts = new Set<string>();
  for (const [value] of values) findContracts(value, contracts);
  if (contracts.size > MAX_CONTRACTS) {
    throw badInput('too_large', 'The file has JSON data for more than 1,000 contracts.');
  }
  await book.load(contracts);
  const reading = { book, size: 0 };
  return values.map(([value, path]) => readAction(value, path, reading));
}
