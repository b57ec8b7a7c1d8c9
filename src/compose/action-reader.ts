import { Serializer } from '@wharfkit/antelope';
import type { Action, Bytes } from '@wharfkit/antelope';
import { actionOf } from '../antelope/action.js';
import { withMembersSorted } from '../antelope/authority/order.js';
import type { AbiBook } from '../antelope/codec/abi-book.js';
import { encodeValue } from '../antelope/codec/encode.js';
import { asFields, asList, asText, fieldPath, isFields, required } from '../antelope/codec/json.js';
import type { Fields } from '../antelope/codec/json.js';
import { at, badInput } from '../antelope/errors.js';
import { parseHex, parseName } from '../antelope/names.js';
import { readLevel, readName } from './levels.js';
import { checkContracts, checkPackedSize } from './limits.js';
import { note } from './messages.js';
import type { DraftMessage } from './messages.js';

const ACTION_FIELDS = ['account', 'name', 'authorization', 'data', 'hex_data'];

/** The state that is shared while one file is read. */
export interface ReadContext {
  book: AbiBook;
  messages: DraftMessage[];
}

interface Progress extends ReadContext {
  /** The packed size of the actions read so far, in bytes. */
  size: number;
}

const readHex = (value: unknown): Bytes => parseHex(asText(value, 'an object, or hex in quotes'));
const isDecoded = (value: unknown): boolean => isFields(value) || Array.isArray(value);

/**
 * Finds a decoded copy of hex `data`. Tools give that field various names. Any name is safe, as it must match the
 * hex.
 */
function decodedCopyField(action: unknown): string | undefined {
  if (!isFields(action) || typeof action.data !== 'string') return undefined;
  return Object.keys(action).find((field) => !ACTION_FIELDS.includes(field) && isFields(action[field]));
}

function encodeData(
  value: unknown,
  contract: string,
  name: string,
  path: string,
  { book, messages }: ReadContext,
): Bytes {
  const schema = book.schemaOf(contract);
  const type = schema?.actionType(name);
  if (!schema || type === undefined) {
    const cause = schema
      ? `the ABI of ${contract} has no action ${name}`
      : `${contract} has no ABI on this chain`;
    throw badInput('invalid_abi', `${path}: ${cause}.`, [
      'Check the contract, the action name and the node. Or give the data only as hex, which needs no ABI.',
    ]);
  }
  let inner: Progress | undefined;
  return encodeValue(schema, type, value, path, (action, where) => {
    inner ??= { book: book.fork(), messages, size: 0 };
    return Serializer.objectify(readAction(action, where, inner));
  });
}

/** Hex is used unchanged. If an action gives its data in several forms, they must all match. */
function readData(fields: Fields, contract: string, name: string, path: string, context: ReadContext): Bytes {
  const encode = (field: string) =>
    isDecoded(fields[field])
      ? encodeData(fields[field], contract, name, fieldPath(path, field), context)
      : required(fields, field, path, readHex);
  const forms = ['data', 'hex_data', decodedCopyField(fields) ?? []]
    .flat()
    .filter((field) => (fields[field] ?? undefined) !== undefined);
  const [first = 'data', ...others] = forms;
  const data = encode(first);
  for (const other of others.filter((field) => !encode(field).equals(data))) {
    const message = `${fieldPath(path, other)}: this field does not match the field ${first}.`;
    throw badInput('invalid_file', message, ['Delete whichever of the two fields is out of date.']);
  }
  // This applies to any contract, because one that takes an authority under these action names forwards it to the chain.
  const maySort =
    others.length === 0 &&
    isDecoded(fields.data) &&
    context.book.schemaOf(contract)?.abi.getStruct('authority');
  const sorted = maySort ? withMembersSorted(name, data) : data;
  if (!sorted.equals(data)) {
    context.messages.push(
      note(`${fieldPath(path, 'data')}: the signers were sorted into the order that the chain requires.`),
    );
  }
  return sorted;
}

function readAction(value: unknown, path: string, progress: Progress): Action {
  const fields = at(path || 'The action', () =>
    asFields(value, ACTION_FIELDS.concat(decodedCopyField(value) ?? [])),
  );
  const account = required(fields, 'account', path, readName);
  const name = required(fields, 'name', path, readName);
  const levels = required(fields, 'authorization', path, (given) =>
    typeof given === 'string' || isFields(given) ? [given] : asList(given),
  );
  checkPackedSize((progress.size += 18 + 16 * levels.length));
  const authorization = levels.map((level, i) =>
    readLevel(level, `${fieldPath(path, 'authorization')}[${i}]`),
  );
  const data = readData(fields, account, name, path, progress);
  checkPackedSize((progress.size += data.length));
  const action = actionOf({ account, name, authorization, data });
  progress.book.applySetAbi(action);
  return action;
}

/** Collects the contract of everything that looks like an action with JSON data, including nested actions. */
function findContracts(value: unknown, found: Set<string>): void {
  if (!isFields(value) && !Array.isArray(value)) return;
  if (
    isFields(value) &&
    typeof value.account === 'string' &&
    (isDecoded(value.data) || decodedCopyField(value))
  ) {
    try {
      found.add(parseName(value.account));
    } catch {
      // If this really is an action, `readAction` reports the bad name with its path.
    }
  }
  for (const inner of Object.values(value)) findContracts(inner, found);
}

/** Reads actions whose data is JSON or hex. Each comes with its path in the file. */
export async function readActions(
  values: [value: unknown, path: string][],
  context: ReadContext,
): Promise<Action[]> {
  const contracts = new Set<string>();
  for (const [value] of values) findContracts(value, contracts);
  checkContracts(contracts);
  await context.book.load(contracts);
  const progress = { ...context, size: 0 };
  return values.map(([value, path]) => readAction(value, path, progress));
}
