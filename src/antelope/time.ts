// Parses and formats times. Instants are in milliseconds and durations in seconds, unless a name says otherwise.
import { badInput } from './errors.js';
import { excerpt } from './text.js';

const UNITS = { w: 604_800, d: 86_400, h: 3600, m: 60, s: 1 } as const;
const DURATION = /^(?:\d{1,10} ?[wdhmsWDHS] ?){1,5}$/;
const ISO =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:\.(\d{1,6}))?)?)? ?(?:Z|UTC|([+-])([01]\d):?([0-5]\d)?)?$/i;
const BASIC_ISO = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/;

// This gives a pattern and no sample date, because an expiration must be in the future and a search starts in the past.
const DATE_ADVICE =
  'Write a date as YYYY-MM-DD or YYYY-MM-DDThh:mm. The time is in UTC unless you add an offset such as +02:00.';
const DURATION_EXAMPLES = '30s, 90m, 12h, 7d or 2w';

/** Parses a duration such as `90m`, `7d` or `1h30m`. Every number except 0 needs a unit. */
export function parseDuration(text: string): number {
  const trimmed = text.trim();
  if (trimmed === '0') return 0;
  if (!DURATION.test(trimmed)) {
    throw badInput('invalid_time', `${excerpt(text)} is not a duration.`, [
      `Write a whole number and a unit, such as ${DURATION_EXAMPLES}.`,
    ]);
  }
  return [...trimmed.toLowerCase().matchAll(/(\d+) ?(\w)/g)].reduce(
    (total, [, amount, unit]) => total + Number(amount) * UNITS[unit as keyof typeof UNITS],
    0,
  );
}

/** Parses an ISO date and returns microseconds. The date is in UTC unless it has an offset. */
export function parseDate(text: string, advice = [DATE_ADVICE]): bigint {
  const match = ISO.exec(text.trim().replace(BASIC_ISO, '$1-$2-$3T$4:$5:$6'));
  if (!match) {
    const [, first, second] = /^\s*(\d{1,2})[/.-](\d{1,2})[/.-]\d{2,4}/.exec(text) ?? [];
    const ambiguous = Number(first) <= 12 && Number(second) <= 12;
    const problem = ambiguous
      ? 'is ambiguous, because the day and month could be in either order'
      : 'is not an ISO date';
    throw badInput('invalid_time', `${excerpt(text)} ${problem}.`, advice);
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

/** Parses an ISO date, or a duration that is added to `now`. */
export function parseTime(text: string, now: number): number {
  if (isDuration(text)) return now + parseDuration(text) * 1000;
  const advice = [DATE_ADVICE, `You can also give a duration, such as ${DURATION_EXAMPLES}.`];
  return Number(parseDate(text, advice) / 1000n);
}

/** Formats a time as ISO 8601 in UTC. Milliseconds are left out if they are zero. */
export function formatTime(time: number): string {
  return new Date(time).toISOString().replace('.000Z', 'Z');
}

export const formatTimeOrNull = (time: number | undefined): string | null =>
  time === undefined ? null : formatTime(time);

/** Formats a duration exactly, in a form that `parseDuration` accepts. */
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

/** A transaction is still valid during the whole second of its expiration time. */
export function isExpired(expiration: number, now: number): boolean {
  return now >= expiration + 1000;
}
