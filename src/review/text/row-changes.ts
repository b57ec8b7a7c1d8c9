// Formats the changed rows for the command and the page. Only the fields that differ are shown.
import type { Json } from '../../antelope/codec/json.js';
import { count, listed, quote } from '../../antelope/text.js';
import { changedRows } from '../effects/changed-fields.js';
import type { Effects } from '../effects/types.js';
import { showHex } from './data-lines.js';

const MOST_FIELDS = 20;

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

export function shownRows(effects: Effects, full: boolean): ShownRow[] {
  return changedRows(effects).map((row) => {
    const verb = row.before === null ? 'is created' : row.after === null ? 'is erased' : 'changes';
    const fields = row.fields.slice(0, full ? Infinity : MOST_FIELDS).map(({ path, before, after }) => {
      const sides = [...(row.before === null ? [] : [before]), ...(row.after === null ? [] : [after])];
      return `${path || 'data'}: ${sides.map((side) => valueWords(side, full)).join(' → ')}`;
    });
    const rest = row.fields.length - fields.length;
    if (rest > 0) fields.push(`and ${count(rest, 'more field')}, which the full review shows`);
    return {
      title: `${row.key === row.table ? 'The row' : `Row ${quote(row.key)}`} of ${tableWords(row)} ${verb}`,
      fields,
    };
  });
}

function tableWords({ contract, table, scope }: Effects['not_compared'][number]): string {
  return `${contract}::${table}${scope === null || scope === contract ? '' : ` (scope ${scope})`}`;
}

export function unmeasuredWords({ why_unmeasured: why }: Effects): string {
  return `Balances were not measured because ${why}, so any amounts here are only what the actions claim.`;
}

/** Sentences that say what the effects leave out. Empty if nothing is known to be missing. */
export function caveatsOf(effects: Effects, most = Infinity): string[] {
  const { measured, unseen, not_compared: tables } = effects;
  const calls = listed([...new Set(unseen.map(({ call }) => call))], most);
  return [
    measured ? [] : unmeasuredWords(effects),
    calls ? `The review could not see which inline actions ${calls} would send.` : [],
    tables.length > 0
      ? `These tables were too large to compare, so their changes are not shown: ${listed(tables.map(tableWords), Infinity)}.`
      : [],
  ].flat();
}
