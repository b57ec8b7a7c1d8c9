// Compares two examinations of the same actions. Some values change with time alone, such as a price or a timestamp.
import { leavesOf } from '../antelope/codec/json.js';
import type { Json } from '../antelope/codec/json.js';
import { excerpt } from '../antelope/text.js';
import { changedRows } from './effects/changed-fields.js';
import type { Effects } from './effects/types.js';
import type { Examination, ReviewedAction } from './types.js';

/** An examination's values as text, by path. Each path starts with the name of its part, followed by a line break. */
export type ComparableValues = Map<string, string>;

export const OUTCOME = "the dry run's outcome";
const BALANCES = 'the balance changes';
const ROWS = 'the changed table rows';
const ACTIONS = 'the actions that would run';

// Between reading a review and signing, a number may change by this fraction without needing a second reading.
const TOLERANCE = 0.01;

function callOf({
  account,
  name,
  authorization,
  data,
  hex,
  actions = [],
  only_held,
  inline = [],
}: ReviewedAction): Json {
  const sent = [...(only_held ? [] : actions), ...inline].map(callOf);
  return { about: `${account}::${name}`, authorization, data: data ?? hex ?? null, sent };
}

/** A recipient's own balance is left out, because other people's payments change it. */
function balancesOf({ balances }: Effects): Json {
  return balances.map(({ contract, account, change, before }) => ({
    about: `${account} in ${contract}`,
    change,
    before: change.startsWith('-') ? before : null,
  }));
}

function rowsOf(effects: Effects): Json {
  return changedRows(effects).map(({ contract, table, scope, key, before, after, fields }) => ({
    about: `${contract}::${table} in the scope ${scope}`,
    exists: [before !== null, after !== null],
    key,
    fields: fields.map((field) => ({ path: field.path, was: field.before ?? null, is: field.after ?? null })),
  }));
}

export function comparableValuesOf({ dry_run, effects, actions }: Examination): ComparableValues {
  const parts: Record<string, Json> = {
    [OUTCOME]: dry_run.outcome,
    [ACTIONS]: actions.map(callOf),
    [BALANCES]: balancesOf(effects),
    [ROWS]: rowsOf(effects),
  };
  return new Map(
    Object.entries(parts).flatMap(([part, value]) =>
      [...leavesOf(value)].map(([path, leaf]): [string, string] => [
        `${part}\n${path}`,
        typeof leaf === 'string' ? leaf : JSON.stringify(leaf),
      ]),
    ),
  );
}

export const partOf = (path: string): string => path.slice(0, path.indexOf('\n'));

export function differingPaths(a: ComparableValues, b: ComparableValues): string[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((path) => a.get(path) !== b.get(path));
}

/** Describes one difference in a sentence. */
export function exampleOf(path: string, first: ComparableValues, second: ComparableValues): string {
  const key = `${path.slice(0, path.indexOf(']') + 1)}.about`;
  const about = path === key ? undefined : (first.get(key) ?? second.get(key));
  const [ours, theirs] = [first, second].map((each) =>
    each.has(path) ? excerpt(each.get(path) as string) : 'nothing',
  );
  return `${about ? `For ${about}, the` : 'The'} first node shows ${ours} and the second shows ${theirs}.`;
}

/** Parses an amount, a number or a time into a size and a unit. Undefined for a name, a hash or other text. */
function figureOf(text = ''): { size: number; unit: string } | undefined {
  const [, digits, symbol = ''] = /^(-?\d{1,30}(?:\.\d+)?)( [A-Z]+)?$/.exec(text) ?? [];
  if (digits !== undefined) return { size: Number(digits), unit: symbol };
  const time = /^\d{4}-\d\d-\d\dT/.test(text) ? Date.parse(`${text.replace(/Z$/, '')}Z`) : NaN;
  return Number.isNaN(time) ? undefined : { size: time, unit: 'time' };
}

/**
 * Whether a value that changed from `first` to `second` could have been `shown` a little earlier. For a number, the gap
 * between `shown` and `first` may be at most `steps` times that change. A changing hash or name could have had any value.
 */
export function couldDriftTo(
  shown: string | undefined,
  first: string | undefined,
  second: string | undefined,
  steps: number,
): boolean {
  if (shown === undefined || first === undefined || second === undefined || first === second) return false;
  const [a, b, c] = [shown, first, second].map(figureOf);
  if (!a || !b || !c) return !a && !b && !c;
  return a.unit === b.unit && Math.abs(a.size - b.size) <= steps * Math.abs(c.size - b.size);
}

/** Whether a signer who has read the first examination should read the fresh one before signing. */
export function differsMaterially(read: Examination, fresh: Examination): boolean {
  const alarms = ({ findings }: Examination) =>
    findings
      .filter(({ severity }) => severity !== 'note')
      .map(({ code, action, other_proposal }) => JSON.stringify([code, action, other_proposal]));
  const known = new Set(alarms(read));
  if (alarms(fresh).some((alarm) => !known.has(alarm)) || read.effects.measured !== fresh.effects.measured) {
    return true;
  }
  const [before, after] = [comparableValuesOf(read), comparableValuesOf(fresh)];
  const isHash = (text = '') => /^[0-9a-f]{32,}$/.test(text);
  return differingPaths(before, after).some((path) => {
    // If a payer's own balance has fallen enough to matter, there is a new finding.
    if (partOf(path) === BALANCES && path.endsWith('.before')) return false;
    const [old, next] = [figureOf(before.get(path)), figureOf(after.get(path))];
    if (!old || !next) return !isHash(before.get(path)) || !isHash(after.get(path));
    return old.unit !== next.unit || Math.abs(old.size - next.size) > TOLERANCE * Math.abs(old.size);
  });
}
