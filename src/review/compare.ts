// Compares two examinations of the same actions. Some values change with time alone, such as a price or a timestamp.
import { leavesOf } from '../antelope/codec/json.js';
import type { Json } from '../antelope/codec/json.js';
import { BALANCES_TABLE } from '../antelope/tokens.js';
import type { Effects } from './effects/types.js';
import type { Examination, ReviewedAction } from './types.js';

/** Plain values by their path. Each path begins with the words for its part, and a line break. */
export type Outline = Map<string, string>;

export const OUTCOME = "the dry run's outcome";
const BALANCES = 'the balance changes';
const ROWS = 'the changed table rows';
const ACTIONS = 'the actions that would run';

// An amount that drifts with time may differ by this share of itself.
const TOLERANCE = 0.01;
// Or by this many times what it drifted in a second, because two nodes are not asked at the same moment.
const DRIFTS = 10;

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
  return { call: `${account}::${name} ${authorization.join()}`, data: data ?? hex ?? null, sent };
}

/** A recipient's own balance is left out, because other people's payments change it. */
function balancesOf({ balances }: Effects): Json {
  const entries = balances.map(({ contract, account, change, before }) => [
    `${contract} ${account} ${change.split(' ')[1]}`,
    change.startsWith('-') ? { change, before } : { change },
  ]);
  return Object.fromEntries(entries);
}

/** A new row's key can come from the clock, so new rows go by their order. */
function rowsOf({ rows }: Effects): Json {
  const entries = rows.flatMap(({ contract, table, scope, key, before, after }, i) => {
    const old = new Map(leavesOf(before).map(([path, value]) => [path, JSON.stringify(value)]));
    const changed = leavesOf(after).filter(([path, value]) => old.get(path) !== JSON.stringify(value));
    // A balance is compared as a balance.
    const rest = changed.filter(([, value]) => table !== BALANCES_TABLE || !amountOf(String(value)));
    return rest.length > 0
      ? [[`${contract} ${table} ${scope} ${before === null ? `new ${i}` : key}`, Object.fromEntries(rest)]]
      : [];
  });
  return Object.fromEntries(entries);
}

export function outlineOf({ dry_run, effects, actions }: Examination): Outline {
  const parts: Record<string, Json> = {
    [OUTCOME]: dry_run.outcome,
    [ACTIONS]: actions.map(callOf),
    [BALANCES]: balancesOf(effects),
    [ROWS]: rowsOf(effects),
  };
  return new Map(
    Object.entries(parts).flatMap(([part, value]) =>
      leavesOf(value).map(([path, leaf]): [string, string] => [
        `${part}\n${path}`,
        typeof leaf === 'string' ? leaf : JSON.stringify(leaf),
      ]),
    ),
  );
}

export const partOf = (path: string): string => path.slice(0, path.indexOf('\n'));

export function differingPaths(a: Outline, b: Outline): string[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((path) => a.get(path) !== b.get(path));
}

function amountOf(text = ''): { size: number; symbol: string } | undefined {
  const [, size, symbol = ''] = /^(-?[\d.]+) ([A-Z]+)$/.exec(text) ?? [];
  return size === undefined ? undefined : { size: Number(size), symbol };
}

/**
 * Whether time alone could explain the difference between two amounts. True for any other two values.
 * @param later The second value a moment later, which shows how fast it drifts.
 */
export function isNear(shown: string | undefined, other: string | undefined, later = other): boolean {
  if (shown === undefined || other === undefined) return false;
  const [a, b, c] = [shown, other, later].map(amountOf);
  if (!a || !b) return !a && !b;
  const drift = Math.abs((c?.size ?? b.size) - b.size);
  return a.symbol === b.symbol && Math.abs(a.size - b.size) <= TOLERANCE * Math.abs(b.size) + DRIFTS * drift;
}

/** Whether a signer who has read the first should read the second before signing. */
export function differsMaterially(read: Examination, fresh: Examination): boolean {
  const alarms = ({ findings }: Examination) =>
    findings.filter(({ severity }) => severity !== 'note').map(({ code, action }) => `${code} ${action}`);
  const known = new Set(alarms(read));
  if (alarms(fresh).some((alarm) => !known.has(alarm)) || read.effects.measured !== fresh.effects.measured) {
    return true;
  }
  const [before, after] = [outlineOf(read), outlineOf(fresh)];
  // Amounts, counters, times and hashes can all move with the clock. Names and texts cannot.
  const isFigure = (text = '') => /^(-?[\d.]+( [A-Z]+)?|\d{4}-[\d:.TZ-]+|[0-9a-f]{32,})$/.test(text);
  return differingPaths(before, after).some((path) => {
    const [old, next] = [before.get(path), after.get(path)];
    if (!isFigure(old) || !isFigure(next)) return true;
    return partOf(path) === BALANCES && path.endsWith('.change') && !isNear(old, next);
  });
}
