import type { ABI } from '@wharfkit/antelope';

/** Defines a struct whose fields are in the order of the object's keys. */
export function struct(name: string, fields: Record<string, string>, base = ''): ABI.Struct {
  return { name, base, fields: Object.entries(fields).map(([field, type]) => ({ name: field, type })) };
}

/** Defines one action for each struct, with the same name. */
export function actionsOf(structs: ABI.Struct[]): ABI.Action[] {
  return structs.map(({ name }) => ({ name, type: name, ricardian_contract: '' }));
}

export function tableOf(name: string, type: string): ABI.Table {
  return { name, type, index_type: 'i64', key_names: [], key_types: [] };
}

export const PERMISSION_LEVEL = struct('permission_level', { actor: 'name', permission: 'name' });
