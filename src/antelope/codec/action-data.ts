// Decodes an action with its contract's ABI. Values are found by type, because the ABI's author chooses the names.
import { Action, Serializer } from '@wharfkit/antelope';
import { BUILTINS } from './builtins.js';
import { decodeFaithfully } from './decode.js';
import { encodeValue } from './encode.js';
import type { Json } from './json.js';
import type { Schema } from './schema.js';

/** An action inside the data of another action. */
export interface EmbeddedAction {
  path: string[];
  action: Action;
}

/** The decoded data with the actions and names that it contains, or a clause that says why it cannot be decoded. */
export type ActionData = { data: Json; held: EmbeddedAction[]; names: string[] } | { fault: string };

/** A built-in type, a list, or the fields of a struct. */
export type Layout = string | { list: Layout } | Layout[];

const ACTION: Layout = ['name', 'name', { list: ['name', 'name'] }, 'bytes'];

function matches(schema: Schema, type: string, layout: Layout): boolean {
  const shape = schema.shapeOf(type);
  if (typeof layout === 'string') return shape.kind === 'builtin' && shape.builtin === BUILTINS.get(layout);
  if ('list' in layout) {
    return shape.kind === 'list' && shape.size === undefined && matches(schema, shape.of, layout.list);
  }
  return (
    shape.kind === 'struct' &&
    shape.fields.length === layout.length &&
    shape.fields.every((field, i) => matches(schema, field.type, layout[i] as Layout))
  );
}

export function hasLayout(schema: Schema, type: string, layout: Layout): boolean {
  try {
    return matches(schema, type, layout);
  } catch {
    // An ABI can leave a type undefined.
    return false;
  }
}

function findActionsAndNames(schema: Schema, rootType: string, data: Json): ActionData {
  const found = { data, held: [] as EmbeddedAction[], names: [] as string[] };
  function visit(type: string, value: Json | undefined, path: string[]): void {
    if (value === null || value === undefined) return;
    const shape = schema.shapeOf(type);
    const inner = (of: string, key: string | number) =>
      visit(of, (value as Record<string, Json>)[key], [...path, String(key)]);
    if (shape.kind === 'builtin') {
      if (matches(schema, type, 'name')) found.names.push(value as string);
    } else if (shape.kind === 'list') (value as Json[]).forEach((_, i) => inner(shape.of, i));
    else if (shape.kind === 'variant') inner((value as string[])[0] as string, 1);
    else if (shape.kind !== 'struct') visit(shape.of, value, path);
    else if (hasLayout(schema, type, ACTION)) {
      const action = Serializer.decode({ type: Action, data: encodeValue(schema, type, value, '') });
      found.held.push({ path, action });
    } else shape.fields.forEach((field) => inner(field.type, field.name));
  }
  visit(rootType, data, []);
  return found;
}

function decode({ account, name, data }: Action, schema: Schema | undefined): ActionData {
  const type = schema?.actionType(String(name));
  if (!schema) return { fault: `${account} has no ABI` };
  if (type === undefined) return { fault: `the ABI of ${account} does not list this action` };
  const decoded = decodeFaithfully(schema, type, data);
  return 'fault' in decoded ? decoded : findActionsAndNames(schema, type, decoded.value);
}

// The result is cached because a review reads each action several times, and an action can be half a megabyte.
const lastRead = new WeakMap<Action, { schema: Schema | undefined; result: ActionData }>();

export function readAction(action: Action, schema: Schema | undefined): ActionData {
  const known = lastRead.get(action);
  if (known && known.schema === schema) return known.result;
  const result = decode(action, schema);
  lastRead.set(action, { schema, result });
  return result;
}
