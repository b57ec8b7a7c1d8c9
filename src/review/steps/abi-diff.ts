import type { ABI } from '@wharfkit/antelope';
import type { AbiChange } from '../types.js';

type Entries = Map<string, string>;

/** A field that moves is decoded from different bytes, so its type is given with its position. */
function fieldsOf({ structs }: ABI, other: ABI | undefined): Entries {
  const namesOf = (fields: ABI.Field[] = []) => new Set(fields.map(({ name }) => name));
  const counterparts = new Map(other?.structs.map(({ name, fields }) => [name, fields]));
  const entries = structs.flatMap(({ name, fields }) => {
    const [own, theirs] = [namesOf(fields), namesOf(counterparts.get(name))];
    const order = [...theirs].filter((each) => own.has(each)).values();
    return fields.map((field, i): [string, string] => {
      const hasMoved = theirs.has(field.name) && order.next().value !== field.name;
      return [`${name}.${field.name}`, hasMoved ? `${field.type} in place ${i + 1}` : field.type];
    });
  });
  return new Map(entries);
}

const READERS: Record<AbiChange['kind'], (abi: ABI, other: ABI | undefined) => Entries> = {
  action: ({ actions }) => new Map(actions.map(({ name, type }) => [String(name), type])),
  table: ({ tables }) => new Map(tables.map(({ name, type }) => [String(name), type])),
  field: fieldsOf,
  type: ({ types, variants, structs }) =>
    new Map([
      ...types.map(({ new_type_name, type }): [string, string] => [new_type_name, type]),
      ...variants.map(({ name, types }): [string, string] => [name, types.join(' | ')]),
      ...structs
        .filter(({ base }) => base)
        .map(({ name, base }): [string, string] => [name, `based on ${base}`]),
    ]),
};

/** Compares the parts of two ABIs that affect decoding. Ricardian texts are left out. */
export function diffAbis(before: ABI | undefined, after: ABI | undefined): AbiChange[] {
  return Object.entries(READERS).flatMap(([kind, read]) => {
    const [old, next]: [Entries, Entries] = [
      before ? read(before, after) : new Map(),
      after ? read(after, before) : new Map(),
    ];
    return [...new Set([...old.keys(), ...next.keys()])]
      .filter((name) => old.get(name) !== next.get(name))
      .map((name) => ({
        kind: kind as AbiChange['kind'],
        name,
        before: old.get(name) ?? null,
        after: next.get(name) ?? null,
      }));
  });
}
