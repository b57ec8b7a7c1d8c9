// Times as people write and read them. Instants are in milliseconds and durations in seconds, unless named otherwise.
import { badInput } from './errors.js';
import { excerpt } from './text.js';

const UNITS = { w: 604_800, d: 86_400, h: 3600, m: 60, s: 1 } as const;
const DURATION = /^(?:\d{1,10} ?[wdhmsWDHS] ?){1,5}$/;
const ISO =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:\.(\d{1,6}))?)?)? ?(?:Z|UTC|([+-])([01]\d):?([0-5]\d)?)?$/i;
const BASIC_ISO = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/;

/** `90m`, `7d`, `1h30m`. A bare number other than 0 has no unit, and is refused. */
export function parseDuration(text: string): number {
  const trimmed = text.trim();
  if (trimmed === '0') return 0;
  if (!DURATION.test(trimmed)) {
    throw badInput('invalid_time', `${excerpt(text)} is not a duration.`, [
      'Write it like 30s, 90m, 12h, 7d or 2w.',
    ]);
  }
  return [...trimmed.toLowerCase().matchAll(/(\d+) ?(\w)/g)].reduce(
    (total, [, amount, unit]) => total + Number(amount) * UNITS[unit as keyof typeof UNITS],
    0,
  );
}

/** An ISO date, in UTC unless it says otherwise, as microseconds. */
export function parseDate(text: string): bigint {
  const advice = ['Write it like 2027-04-03, 2027-04-03T14:00 or 2027-04-03T14:00+02:00.'];
  const match = ISO.exec(text.trim().replace(BASIC_ISO, '$1-$2-$3T$4:$5:$6'));
  if (!match) {
    const [, first, second] = /^\s*(\d{1,2})[/.-](\d{1,2})[/.-]\d{2,4}/.exec(text) ?? [];
    const ambiguous = Number(first) <= 12 && Number(second) <= 12;
    const cause = ambiguous ? 'is ambiguous: day and month could be either way round' : 'is not an ISO date';
    throw badInput('invalid_time', `${excerpt(text)} ${cause}.`, advice);
  }
  const [, day, minute = '00:00', second = ':00', fraction = '', sign, hours = '0', minutes = '0'] = match;
  const local = `${day}T${minute}${second}`;
  const time = Date.parse(`${local}Z`);
  // Date.parse would turn 30 February into a day in March.
  if (Number.isNaN(time) || !new Date(time).toISOString().startsWith(local)) {
    throw badInput('invalid_time', `${excerpt(text)} is not a date that exists.`, advice);
  }
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  return BigInt(time - offset) * 1000n + BigInt(fraction.padEnd(6, '0'));
}

export const isDuration = (text: string): boolean => /^\s*\d+\s*([a-z]|$)/i.test(text);

/** A date, or a duration from now. */
export function parseTime(text: string, now: number): number {
  return isDuration(text) ? now + parseDuration(text) * 1000 : Number(parseDate(text) / 1000n);
}

/** ISO 8601 in UTC, with milliseconds only where there are any. */
export function formatTime(time: number): string {
  return new Date(time).toISOString().replace('.000Z', 'Z');
}

export const formatTimeOrNull = (time: number | undefined): string | null =>
  time === undefined ? null : formatTime(time);

/** Exact, and in a form that `parseDuration` reads. */
export function formatDuration(seconds: number): string {
  const amounts = {
    d: seconds / UNITS.d,
    h: (seconds / UNITS.h) % 24,
    m: (seconds / UNITS.m) % 60,
    s: seconds % 60,
  };
  const parts = Object.entries(amounts).map(([unit, amount]) =>
    amount >= 1 ? Math.floor(amount) + unit : '',
  );
  return parts.join('') || '0s';
}

/** `in 6d 23h`, `5m ago`. */
export function formatRelative(time: number, now: number): string {
  const parts = formatDuration(Math.ceil(Math.abs(time - now) / 1000)).match(/\d+\D/g) ?? [];
  const rough = parts.slice(0, 2).join(' ');
  return time > now ? `in ${rough}` : `${rough} ago`;
}

/** A transaction lives through the whole second that its expiration names. */
export function isExpired(expiration: number, now: number): boolean {
  return now >= expiration + 1000;
}
