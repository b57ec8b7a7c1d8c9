// Reads every page of a table. Keys are sent as numbers, because the node would misread a name that is all digits.
import { Bytes, Name } from '@wharfkit/antelope';
import type { NodeError } from '../antelope/errors.js';
import { numberOf } from '../antelope/names.js';
import type { ChainView } from './view.js';

export interface Table<Row> {
  code: string;
  table: string;
  pageSize: number;
  decode(data: Bytes): Row;
  keyOf(row: Row): string;
}

const SCOPES_PER_PAGE = 1000;

/** When Spring runs out of time, it gives the page's last key as the next key. A faulty node might never advance. */
function nextStart(start: bigint, offered: bigint, last: string | undefined): bigint {
  const afterLast = last === undefined ? 0n : numberOf(last) + 1n;
  const next = offered > afterLast ? offered : afterLast;
  if (next <= start) throw new RangeError('the pages do not advance');
  return next;
}

const isKey = (start: bigint | undefined): start is bigint => start !== undefined && start < 2n ** 64n;

/** All of a scope's rows, or the one with this key. */
export async function readRows<Row>(
  view: ChainView,
  source: Table<Row>,
  scope: string,
  key?: string,
): Promise<Row[]> {
  const { code, table } = source;
  let limit = source.pageSize;
  const upper_bound = key === undefined ? '' : String(numberOf(key));
  const rows: Row[] = [];
  let start: bigint | undefined = numberOf(key ?? '');
  while (isKey(start)) {
    const from: bigint = start;
    const query = {
      code,
      table,
      scope: String(numberOf(scope)),
      json: false,
      limit,
      lower_bound: String(from),
      upper_bound,
    };
    start = await view
      .read('get_table_rows', query, (page: { rows: string[]; more: boolean; next_key: string }) => {
        const found = page.rows.map((hex) => source.decode(Bytes.from(hex)));
        const keys = found.map(source.keyOf);
        if (key !== undefined && keys.some((each) => each !== key)) {
          throw new RangeError('not the row asked for');
        }
        // When Leap 4 runs out of time, it can end a page even before the single row that was requested.
        const isComplete = !page.more || (key !== undefined && found.length > 0);
        const next = isComplete ? undefined : nextStart(from, BigInt(page.next_key), keys.at(-1));
        rows.push(...found);
        return next;
      })
      .catch((error: unknown) => {
        // Anyone can store rows so large that a full page times out, so fall back to one row per request.
        if (key !== undefined || limit === 1 || (error as NodeError).code !== 'node_timeout') throw error;
        limit = 1;
        return from;
      });
  }
  return rows;
}

export interface Scope {
  scope: string;
  /** How many rows the table has there. */
  rows: number;
}

/** The scopes in which the table has rows, page by page. */
export async function* scopePages(view: ChainView, code: string, table: string): AsyncGenerator<Scope[]> {
  type Page = { rows: { scope: string; count: number }[]; more: string };
  let start: bigint | undefined = 0n;
  while (isKey(start)) {
    const from: bigint = start;
    const query = { code, table, limit: SCOPES_PER_PAGE, lower_bound: String(from) };
    const { found, next } = await view.read('get_table_by_scope', query, (page: Page) => {
      const scopes = page.rows.map(({ scope, count }) => ({
        scope: String(Name.from(scope)),
        rows: Number(count),
      }));
      return {
        found: scopes,
        next: page.more ? nextStart(from, numberOf(page.more), scopes.at(-1)?.scope) : undefined,
      };
    });
    yield found;
    start = next;
  }
}

export async function readScopes(view: ChainView, code: string, table: string): Promise<Scope[]> {
  const scopes: Scope[] = [];
  for await (const page of scopePages(view, code, table)) scopes.push(...page);
  return scopes;
}

/** Unlike `readRows`, this works for a table that the ABI does not list. */
export function hasRows(view: ChainView, code: string, table: string, scope: string): Promise<boolean> {
  const bound = String(numberOf(scope));
  const query = { code, table, limit: SCOPES_PER_PAGE, lower_bound: bound, upper_bound: bound };
  return view.read('get_table_by_scope', query, ({ rows }: { rows: { table: string }[] }) =>
    rows.some((row) => row.table === table),
  );
}
