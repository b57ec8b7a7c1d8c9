import { Bytes, Checksum256 } from '@wharfkit/antelope';
import type { Authority } from '../antelope/authority/permissions.js';
import { isFields } from '../antelope/codec/json.js';
import type { Json } from '../antelope/codec/json.js';
import { count, quote } from '../antelope/text.js';
import { formatDuration } from '../antelope/time.js';
import { indented, line } from './lines.js';
import type { Line } from './lines.js';
import type { ReviewedAction } from './types.js';

// Nobody reads more hex than this. The JSON form of a review has all of it.
const LONGEST_HEX = 2048;

function showHex(hex: string): string {
  if (hex.length <= LONGEST_HEX) return hex || '(none)';
  return `${hex.slice(0, 32)}... (${count(hex.length / 2, 'byte')}, SHA-256 ${Checksum256.hash(Bytes.from(hex))})`;
}

function valueLines(label: string, value: Json): Line[] {
  if (typeof value === 'string') {
    const isLongHex = value.length > LONGEST_HEX && value.length % 2 === 0 && !/[^0-9a-f]/.test(value);
    return [line(`${label} ${isLongHex ? showHex(value) : quote(value)}`)];
  }
  const inner = fieldLines(value);
  return inner.length > 0 ? [line(label), ...indented(inner)] : [line(`${label} ${JSON.stringify(value)}`)];
}

function fieldLines(value: Json): Line[] {
  if (value === null || typeof value !== 'object') return [];
  // The field names come from an ABI, and so from a stranger.
  const labelOf = (key: string) =>
    Array.isArray(value) ? `[${key}]` : `${/^\w+$/.test(key) ? key : quote(key)}:`;
  return Object.entries(value).flatMap(([key, inner]) => valueLines(labelOf(key), inner));
}

export function authorityLines(label: string, authority: Authority | null): Line[] {
  if (!authority) return [line(`${label} does not exist`)];
  const members = [
    ...authority.keys.map(({ weight, key }) => `+${weight} ${key}`),
    ...authority.accounts.map(({ weight, level }) => `+${weight} ${level}`),
    ...authority.waits.map(({ weight, seconds }) => `+${weight} a wait of ${formatDuration(seconds)}`),
  ];
  return [line(`${label} threshold ${authority.threshold}`), ...members.map((member) => line(member, 1))];
}

function without(value: Json | undefined, field?: string): Record<string, Json> {
  return Object.fromEntries(Object.entries(value ?? {}).filter(([key]) => key !== field));
}

/** The data, less what is shown in a better form below it. */
function dataLines({ data, hex = '', code, permission, actions }: ReviewedAction): Line[] {
  if (data === undefined) return [line(`hex: ${showHex(hex)}`, 0, 'warning')];
  if (!isFields(data)) return valueLines('data:', data);
  const rest = without(data, code ? 'code' : permission ? 'auth' : undefined);
  return fieldLines(actions ? { ...rest, trx: without(rest.trx, 'actions') } : rest);
}

export function actionLines(actions: ReviewedAction[], outer = ''): Line[] {
  return actions.flatMap((action, i) => {
    const { code, permission } = action;
    const place = `${outer}${i + 1}.`;
    const body = [
      ...dataLines(action),
      ...(code ? [line(`code: ${count(code.size, 'byte')}`), line(`SHA-256 ${code.sha256}`, 1)] : []),
      ...(permission ? authorityLines(`${permission.level} before:`, permission.before) : []),
      ...(permission ? authorityLines(`${permission.level} after:`, permission.after) : []),
      ...actionLines(action.actions ?? [], place),
    ];
    const title = `${place} ${action.account}::${action.name} by ${action.authorization.join(', ') || 'nobody'}`;
    return [line(title, 0, 'heading'), ...indented(body, 2)];
  });
}
