// The table rows that differ between the probe's two readings.
import { Bytes, Name, UInt64 } from '@wharfkit/antelope';
import { decodeFaithfully } from '../../antelope/codec/decode.js';
import { isFields } from '../../antelope/codec/json.js';
import type { Json } from '../../antelope/codec/json.js';
import type { Measurement, TableId } from '../../simulate/types.js';
import type { Schemas } from '../evidence/types.js';
import type { Effects, RowChange } from './types.js';

function decoded(row: Uint8Array | undefined, { contract, table }: TableId, schemas: Schemas): Json {
  if (!row) return null;
  const schema = schemas.get(contract);
  const type = schema?.tableType(table);
  const result = schema && type !== undefined && decodeFaithfully(schema, type, Bytes.from(row));
  // Null means that the row does not exist, so a row that decodes to null is shown as hex.
  return (result && 'value' in result ? result.value : null) ?? Bytes.from(row).hexString;
}

/** Shows a primary key as a name or a symbol if the row contains that value, or if it is the table's name. */
function keyText(key: bigint, table: string, row: Json): string {
  const word = UInt64.from(String(key));
  const name = String(Name.from(word));
  const values = isFields(row) ? Object.values(row) : [];
  if (key > 0n && (name === table || values.includes(name))) return name;
  // The key may be a whole symbol, whose first byte is the precision.
  const symbol = /^[^A-Z]?([A-Z]+)\0*$/.exec(String.fromCharCode(...word.byteArray))?.[1];
  return symbol && values.some((value) => typeof value === 'string' && value.endsWith(` ${symbol}`))
    ? symbol
    : String(key);
}

const isSame = (a?: Uint8Array, b?: Uint8Array): boolean =>
  a !== undefined && b !== undefined && Bytes.from(a).equals(b);

/** Each side is decoded by the ABI that is in force at that moment. */
export function rowChanges(
  measurement: Measurement | undefined,
  schemasBefore: Schemas,
  schemasAfter: Schemas,
): RowChange[] {
  return (measurement?.tables ?? []).flatMap(({ before: old, after: next, ...id }) => {
    if (!old || !next) return [];
    const keys = [...new Set([...old.keys(), ...next.keys()])].filter(
      (key) => !isSame(old.get(key), next.get(key)),
    );
    return keys.map((key) => {
      const [before, after] = [
        decoded(old.get(key), id, schemasBefore),
        decoded(next.get(key), id, schemasAfter),
      ];
      return { ...id, key: keyText(key, id.table, after ?? before), before, after };
    });
  });
}

export function uncomparedTables(measurement: Measurement | undefined): Effects['not_compared'] {
  const { tables = [], skipped = [] } = measurement ?? {};
  return [
    ...tables
      .filter(({ before, after }) => !before || !after)
      .map(({ contract, table, scope }) => ({ contract, table, scope })),
    ...skipped.flatMap(({ contract, tables: names }) =>
      names.map((table) => ({ contract, table, scope: null })),
    ),
  ];
}
