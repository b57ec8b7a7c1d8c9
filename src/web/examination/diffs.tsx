import type { JSX } from 'preact';
import type { Authority, ReviewedAction } from '../../index.js';
import { count, formatDuration } from '../../internal.js';
import { Tag } from '../ui/basics.js';

interface Row {
  name: string;
  before: string | null;
  after: string | null;
}

// No change is shown in green, because an added signer may be a takeover.
const CHANGE_TONES = { added: 'warning', removed: 'bad', changed: 'warning' } as const;
const MAX_UNFOLDED_ROWS = 30;

export function Diff({ caption, rows }: { caption: string; rows: Row[] }): JSX.Element {
  const table = (
    <table class="diff">
      <caption>{caption}</caption>
      <thead>
        <tr>
          <th>Item</th>
          <th>Before</th>
          <th>After</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ name, before, after }) => {
          const word =
            before === after ? undefined : before === null ? 'added' : after === null ? 'removed' : 'changed';
          return (
            <tr class={word}>
              <td>
                <span class="name">{name}</span> {word && <Tag tone={CHANGE_TONES[word]}>{word}</Tag>}
              </td>
              <td>{before ?? '–'}</td>
              <td>{after ?? '–'}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
  return rows.length > MAX_UNFOLDED_ROWS && rows.every(({ before, after }) => before !== after) ? (
    <details>
      <summary>{`${caption}: ${count(rows.length, 'change')}`}</summary>
      {table}
    </details>
  ) : (
    table
  );
}

function entriesOf(authority: Authority | null): Map<string, string> {
  if (!authority) return new Map();
  const { threshold, keys, accounts, waits } = authority;
  const members = [
    ...accounts.map(({ level, weight }) => [level, weight]),
    ...keys.map(({ key, weight }) => [key, weight]),
    ...waits.map(({ seconds, weight }) => [`a wait of ${formatDuration(seconds)}`, weight]),
  ];
  return new Map([
    ['threshold', String(threshold)],
    ...members.map(([name, weight]): [string, string] => [String(name), `weight ${weight}`]),
  ]);
}

export function PermissionDiff({
  level,
  before,
  after,
}: NonNullable<ReviewedAction['permission']>): JSX.Element {
  const [old, next] = [entriesOf(before), entriesOf(after)];
  const rows = [...new Set([...old.keys(), ...next.keys()])].map((name) => ({
    name,
    before: old.get(name) ?? null,
    after: next.get(name) ?? null,
  }));
  return (
    <Diff
      caption={`${level}${!before ? ' (new permission)' : !after ? ' (will be deleted)' : ''}`}
      rows={rows}
    />
  );
}
