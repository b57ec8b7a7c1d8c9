// The changed rows as the text and the page show them: only the fields that differ.
import { isFields, leavesOf } from '../../antelope/codec/json.js';
import type { Json } from '../../antelope/codec/json.js';
import { listed, quote } from '../../antelope/text.js';
import { ASSET_SIZE, BALANCES_TABLE } from '../../antelope/tokens.js';
import type { Effects, RowChange } from '../effects/types.js';
import { showHex } from './data-lines.js';

export interface ShownRow {
  title: string;
  /** Such as `keeper: ann → xen`. */
  fields: string[];
}

/** A stranger writes the values, so any that could be mistaken for our own words is quoted. */
function valueWords(value: Json | undefined, full: boolean): string {
  if (value === undefined) return '(none)';
  if (typeof value !== 'string') return JSON.stringify(value);
  if (/^([0-9a-f]{2})+$/.test(value)) return showHex(value, full);
  return /^([\w.:@-]+|-?[\d.]+ [A-Z]+)$/.test(value) ? value : quote(value);
}

/** The row without its first field, if that is a balance which the effects show. */
function withoutBalance(row: Json, shown: readonly (string | null)[]): Json {
  if (typeof row === 'string') return shown.length > 0 && row.length === 2 * ASSET_SIZE ? null : row;
  if (!isFields(row)) return row;
  const [first, ...rest] = Object.entries(row as Record<string, Json>);
  if (!shown.includes(first?.[1] as string)) return row;
  return rest.length > 0 ? Object.fromEntries(rest) : null;
}

function fieldsOf(
  { before, after }: Pick<RowChange, 'before' | 'after'>,
  isChange: boolean,
  full: boolean,
): string[] {
  const leaves = (row: Json) => new Map(row === null ? [] : leavesOf(row));
  const [old, next] = [leaves(before), leaves(after)];
  return [...new Set([...old.keys(), ...next.keys()])]
    .filter((path) => JSON.stringify(old.get(path)) !== JSON.stringify(next.get(path)))
    .map((path) => {
      const sides = isChange ? [old, next] : [after === null ? old : next];
      return `${path || 'data'}: ${sides.map((side) => valueWords(side.get(path), full)).join(' → ')}`;
    });
}

export function shownRows({ rows, balances }: Effects, full: boolean): ShownRow[] {
  const amounts = new Map<string, (string | null)[]>();
  for (const { contract, account, before, after } of balances) {
    amounts.set(
      `${contract} ${account}`,
      [...(amounts.get(`${contract} ${account}`) ?? []), before, after].filter(Boolean),
    );
  }
  return rows.flatMap(({ contract, table, scope, key, before, after }) => {
    const shown = (table === BALANCES_TABLE && amounts.get(`${contract} ${scope}`)) || [];
    const rest = { before: withoutBalance(before, shown), after: withoutBalance(after, shown) };
    const fields = fieldsOf(rest, before !== null && after !== null, full);
    if (fields.length === 0 && shown.length > 0) return [];
    const verb = before === null ? 'is created' : after === null ? 'is erased' : 'changes';
    return { title: `Row ${key} of ${tableWords({ contract, table, scope })} ${verb}`, fields };
  });
}

function tableWords({ contract, table, scope }: Effects['not_compared'][number]): string {
  return `${contract}::${table}${scope === null || scope === contract ? '' : ` (scope ${scope})`}`;
}

/** The sentences that say what the effects leave out. Empty if they leave out nothing that is known. */
export function caveatsOf(
  { measured, why_unmeasured: why, unseen, not_compared: tables }: Effects,
  most = Infinity,
): string[] {
  const calls = listed([...new Set(unseen.map(({ call }) => call))], most);
  return [
    measured
      ? []
      : `Balances were not measured because ${why}, so any amounts here are only what the actions claim.`,
    calls ? `Not seen: whatever ${calls} would send in turn.` : [],
    tables.length > 0
      ? `Too large to compare, so changes there are not shown: ${listed(tables.map(tableWords), Infinity)}.`
      : [],
  ].flat();
}
