// Finds the fields that differ in each changed row, leaving out what the effects already show as a balance.
import { isFields, leavesOf } from '../../antelope/codec/json.js';
import type { Json } from '../../antelope/codec/json.js';
import { ASSET_SIZE, BALANCES_TABLE } from '../../antelope/tokens.js';
import type { Effects, RowChange } from './types.js';

export interface ChangedRow extends RowChange {
  /** A side is absent where the row or the field does not exist. */
  fields: { path: string; before?: Json; after?: Json }[];
}

/** Removes the row's first field if that field is one of the balances already shown. */
function withoutBalance(row: Json, shown: readonly string[]): Json {
  if (typeof row === 'string') return shown.length > 0 && row.length === 2 * ASSET_SIZE ? null : row;
  if (!isFields(row)) return row;
  const [first, ...rest] = Object.entries(row as Record<string, Json>);
  if (!shown.includes(first?.[1] as string)) return row;
  return rest.length > 0 ? Object.fromEntries(rest) : null;
}

const isEmptyList = (side?: Json, other?: Json): boolean => other === undefined && Array.isArray(side);

export function changedRows({ rows, balances }: Effects): ChangedRow[] {
  const amounts = new Map<string, string[]>();
  for (const { contract, account, before, after } of balances) {
    const key = `${contract} ${account}`;
    amounts.set(key, [amounts.get(key) ?? [], before ?? [], after ?? []].flat());
  }
  return rows.flatMap((row) => {
    const shown = (row.table === BALANCES_TABLE && amounts.get(`${row.contract} ${row.scope}`)) || [];
    const leaves = (side: Json) => {
      const rest = withoutBalance(side, shown);
      return rest === null ? new Map<string, Json>() : leavesOf(rest);
    };
    const [old, next] = [leaves(row.before), leaves(row.after)];
    const fields = [...new Set([...old.keys(), ...next.keys()])]
      .map((path) => ({ path, before: old.get(path), after: next.get(path) }))
      .filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after))
      // A list that is filled or emptied is shown by its items.
      .filter(({ before, after }) => !isEmptyList(before, after) && !isEmptyList(after, before));
    return fields.length === 0 && shown.length > 0 ? [] : { ...row, fields };
  });
}
