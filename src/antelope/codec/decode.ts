import { ABIDecoder } from '@wharfkit/antelope';
import type { Bytes } from '@wharfkit/antelope';
import { encodeValue } from './encode.js';
import type { Json } from './json.js';
import { MAX_DEPTH, stepBudget } from './schema.js';
import type { Schema } from './schema.js';

function decodeValue(schema: Schema, rootType: string, data: Bytes): Json {
  const decoder = new ABIDecoder(data.array);
  let steps = stepBudget(data.length);

  function read(type: string, depth: number): Json | undefined {
    if (depth > MAX_DEPTH || --steps < 0) throw new RangeError('too deep or too large');
    const shape = schema.shapeOf(type);
    const inner = (of: string) => read(of, depth + 1);
    switch (shape.kind) {
      case 'builtin':
        return shape.builtin.read(decoder);
      case 'extension':
        return decoder.canRead() ? inner(shape.of) : undefined;
      case 'optional':
        return decoder.readByte() ? inner(shape.of) : null;
      case 'list': {
        const items: Json[] = [];
        for (let left = shape.size ?? decoder.readVaruint32(); left > 0; left--) {
          items.push(inner(shape.of) ?? null);
        }
        return items;
      }
      case 'variant': {
        const name = shape.types[decoder.readVaruint32()] ?? '';
        return [name, inner(name) ?? null];
      }
      case 'struct': {
        const entries = shape.fields.map((field) => [field.name, inner(field.type)]);
        return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
      }
    }
  }

  return read(rootType, 0) ?? null;
}

/**
 * Decodes the data, but only if the JSON encodes back to the same bytes, which proves that it leaves nothing out.
 * Otherwise `fault` is a clause that can follow "because".
 */
export function decodeFaithfully(
  schema: Schema,
  type: string,
  data: Bytes,
): { value: Json } | { fault: string } {
  let fault = "the data does not decode with the contract's ABI";
  try {
    const value = decodeValue(schema, type, data);
    fault = 'the decoded data does not encode back to the same bytes';
    if (encodeValue(schema, type, value, '').equals(data)) return { value };
  } catch {
    // Whatever went wrong, the caller shows the bytes.
  }
  return { fault };
}
