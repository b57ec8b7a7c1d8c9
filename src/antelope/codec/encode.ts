import { ABIEncoder, Bytes } from '@wharfkit/antelope';
import type { ABI } from '@wharfkit/antelope';
import { splitLevel } from '../authority/permissions.js';
import { at, badInput, located } from '../errors.js';
import { parseLevel } from '../names.js';
import { count } from '../text.js';
import { asFields, asList, fieldPath, isFields, mismatch } from './json.js';
import type { Fields } from './json.js';
import { MAX_DEPTH, stepBudget } from './schema.js';
import type { Schema } from './schema.js';

const MAX_STEPS = stepBudget(512 * 1024);
// Pages are large because the encoder copies its whole buffer each time it adds a page.
const ENCODER_PAGE_SIZE = 16 * 1024;

class Encoder extends ABIEncoder {
  /** WharfKit's version reserves only four bytes, so it loses a fifth byte that falls at the end of a page. */
  override writeVaruint32(value: number): void {
    for (; value >>> 7; value >>>= 7) this.writeByte(0x80 | (value & 0x7f));
    this.writeByte(value);
  }
}

/** Packs an action that is inside other data, as in a transaction for eosio.wrap. */
export type NestedAction = (action: Fields, path: string) => Fields;

const hasFields = (fields: ABI.Field[], names: string): boolean =>
  fields.length <= 4 && fields.map(({ name }) => name).join() === names;

/** Encodes the value exactly, or throws an `InputError` that gives the path of the invalid field. */
export function encodeValue(
  schema: Schema,
  rootType: string,
  root: unknown,
  rootPath: string,
  nested?: NestedAction,
): Bytes {
  const encoder = new Encoder(ENCODER_PAGE_SIZE);
  let steps = 0;
  // Bytes after an absent extension would be read as that extension.
  let absentExtension: string | undefined;

  function write(type: string, value: unknown, path: string, depth: number): void {
    if (depth > MAX_DEPTH || ++steps > MAX_STEPS) {
      throw badInput('too_large', `${rootPath}: the data is too large or too deeply nested.`);
    }
    const shape = at(path, () => schema.shapeOf(type));
    if (shape.kind === 'extension') {
      const isAbsent =
        value === undefined || (value === null && schema.shapeOf(shape.of).kind !== 'optional');
      if (isAbsent) absentExtension ??= path;
      else write(shape.of, value, path, depth + 1);
      return;
    }
    if (absentExtension) {
      throw badInput(
        'invalid_value',
        `${absentExtension}: this field is missing. It cannot be left out, because more data follows it.`,
      );
    }
    if (shape.kind === 'optional') {
      const isPresent = value !== undefined && value !== null;
      encoder.writeByte(Number(isPresent));
      if (isPresent) write(shape.of, value, path, depth + 1);
    } else if (value === undefined) {
      throw badInput('invalid_value', `${path}: this field is missing.`);
    } else if (shape.kind === 'builtin') {
      at(path, () => shape.builtin.write(encoder, value));
    } else if (shape.kind === 'list') {
      const items = at(path, () => asList(value));
      if (shape.size === undefined) encoder.writeVaruint32(items.length);
      else if (shape.size !== items.length) {
        throw badInput('invalid_value', `${path}: expected ${count(shape.size, 'item')}.`);
      }
      items.forEach((item, i) => write(shape.of, item, `${path}[${i}]`, depth + 1));
    } else if (shape.kind === 'variant') {
      const [name, inner] = Array.isArray(value) && value.length === 2 ? value : [];
      const index = shape.types.indexOf(name);
      if (index < 0) {
        throw located(
          path,
          mismatch(`[type, value], with one of the types ${shape.types.join(', ')}`, value),
        );
      }
      encoder.writeVaruint32(index);
      write(name, inner, `${path}[1]`, depth + 1);
    } else if (shape.kind === 'struct') {
      const isAction =
        nested && isFields(value) && hasFields(shape.fields, 'account,name,authorization,data');
      const given = isAction ? nested(value, path) : at(path, () => structFields(shape.fields, value));
      for (const field of shape.fields) {
        const inner = Object.hasOwn(given, field.name) ? given[field.name] : undefined;
        write(field.type, inner, fieldPath(path, field.name), depth + 1);
      }
    }
  }

  write(rootType, root, rootPath, 0);
  return Bytes.from(encoder.getData().slice());
}

/** As in cleos, a struct may be a list of its values in order. A permission may also be `account@permission`. */
function structFields(fields: ABI.Field[], value: unknown): Fields {
  const names = fields.map(({ name }) => name);
  if (typeof value === 'string' && hasFields(fields, 'actor,permission')) {
    return splitLevel(parseLevel(value));
  }
  if (!Array.isArray(value)) return asFields(value, names);
  if (value.length > names.length) {
    throw badInput(
      'invalid_value',
      `expected at most ${count(names.length, 'value')}, found ${value.length}.`,
    );
  }
  return Object.fromEntries(value.map((item, i) => [names[i], item]));
}
