// Finds the actions inside an action's data by their type, since an ABI's author chooses the names.
import { Action, Serializer } from '@wharfkit/antelope';
import { BUILTINS } from '../antelope/codec/builtins.js';
import { encodeValue } from '../antelope/codec/encode.js';
import type { Json } from '../antelope/codec/json.js';
import type { Schema } from '../antelope/codec/schema.js';

export interface HeldAction {
  path: string[];
  action: Action;
}

type Layout = string | { list: Layout } | Layout[];

const ACTION: Layout = ['name', 'name', { list: ['name', 'name'] }, 'bytes'];

function hasLayout(schema: Schema, type: string, layout: Layout): boolean {
  const shape = schema.shapeOf(type);
  if (typeof layout === 'string') return shape.kind === 'builtin' && shape.builtin === BUILTINS.get(layout);
  if ('list' in layout) {
    return shape.kind === 'list' && shape.size === undefined && hasLayout(schema, shape.of, layout.list);
  }
  return (
    shape.kind === 'struct' &&
    shape.fields.length === layout.length &&
    shape.fields.every((field, i) => hasLayout(schema, field.type, layout[i] as Layout))
  );
}

function isAction(schema: Schema, type: string): boolean {
  try {
    return hasLayout(schema, type, ACTION);
  } catch {
    // An ABI can leave undefined the type of a list that is empty.
    return false;
  }
}

/** @param value Decoded as that type. */
export function heldActions(
  schema: Schema,
  type: string,
  value: Json | undefined,
  path: string[] = [],
): HeldAction[] {
  if (value === null || typeof value !== 'object') return [];
  const shape = schema.shapeOf(type);
  const inner = (of: string, key: string | number) =>
    heldActions(schema, of, (value as Record<string, Json>)[key], [...path, String(key)]);
  switch (shape.kind) {
    case 'builtin':
      return [];
    case 'extension':
    case 'optional':
      return heldActions(schema, shape.of, value, path);
    case 'list':
      return (value as Json[]).flatMap((_, i) => inner(shape.of, i));
    case 'variant':
      return inner((value as string[])[0] as string, 1);
    case 'struct': {
      if (!isAction(schema, type)) return shape.fields.flatMap((field) => inner(field.type, field.name));
      const action = Serializer.decode({ type: Action, data: encodeValue(schema, type, value, '') });
      return [{ path, action }];
    }
  }
}
