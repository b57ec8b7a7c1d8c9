import type { ABI } from '@wharfkit/antelope';
import { struct } from '../abi/define.js';
import { badInput } from '../errors.js';
import { excerpt } from '../text.js';
import { BUILTINS } from './builtins.js';
import type { Builtin } from './builtins.js';

export type Shape =
  | { kind: 'builtin'; builtin: Builtin }
  | { kind: 'extension' | 'optional'; of: string }
  | { kind: 'list'; of: string; size?: number }
  | { kind: 'struct'; fields: ABI.Field[] }
  | { kind: 'variant'; types: string[] };

/** A stranger's ABI can describe endless data that takes no bytes, so encoding and decoding have these limits. */
export const MAX_DEPTH = 100;
const STEPS_PER_BYTE = 16;
const FREE_STEPS = 1000;

export function stepBudget(bytes: number): number {
  return FREE_STEPS + STEPS_PER_BYTE * bytes;
}

const EXTENDED_ASSET = struct('extended_asset', { quantity: 'asset', contract: 'name' });

/** An ABI, indexed for encoding and decoding. */
export class Schema {
  private readonly aliases: Map<string, string>;
  private readonly structs: Map<string, ABI.Struct>;
  private readonly variants: Map<string, string[]>;
  private readonly shapes = new Map<string, Shape>();

  constructor(readonly abi: ABI) {
    this.aliases = new Map(abi.types.map((alias) => [alias.new_type_name, alias.type]));
    this.structs = new Map([...abi.structs, EXTENDED_ASSET].map((each) => [each.name, each]));
    this.variants = new Map(abi.variants.map((variant) => [variant.name, variant.types]));
  }

  actionType(name: string): string | undefined {
    return this.abi.actions.find((action) => String(action.name) === name)?.type;
  }

  tableType(name: string): string | undefined {
    return this.abi.tables.find((table) => String(table.name) === name)?.type;
  }

  hasTable(name: string): boolean {
    return this.tableType(name) !== undefined;
  }

  shapeOf(type: string, depth = 0): Shape {
    if (depth > MAX_DEPTH) {
      throw badInput(
        'invalid_abi',
        `the ABI's definition of ${excerpt(type)} is circular or too deeply nested.`,
      );
    }
    const shape = this.shapes.get(type) ?? this.resolve(type, depth + 1);
    this.shapes.set(type, shape);
    return shape;
  }

  private resolve(type: string, depth: number): Shape {
    const builtin = BUILTINS.get(type);
    if (builtin) return { kind: 'builtin', builtin };
    if (type.endsWith('$')) return { kind: 'extension', of: type.slice(0, -1) };
    if (type.endsWith('?')) return { kind: 'optional', of: type.slice(0, -1) };
    const brackets = /\[(\d{0,9})\]$/.exec(type);
    if (brackets) {
      return {
        kind: 'list',
        of: type.slice(0, brackets.index),
        size: brackets[1] ? Number(brackets[1]) : undefined,
      };
    }

    const [alias, types, found] = [this.aliases.get(type), this.variants.get(type), this.structs.get(type)];
    if (alias !== undefined) return this.shapeOf(alias, depth);
    if (types) return { kind: 'variant', types };
    const base = found?.base ? this.shapeOf(found.base, depth) : { kind: 'struct' as const, fields: [] };
    if (!found || base.kind !== 'struct') {
      throw badInput('invalid_abi', `the ABI does not define ${excerpt(type)}.`);
    }
    return { kind: 'struct', fields: [...base.fields, ...found.fields] };
  }
}
