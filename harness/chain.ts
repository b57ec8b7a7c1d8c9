import type { Action, APIProvider, PrivateKey } from '@wharfkit/antelope';

export interface ActionTrace {
  receiver: string;
  act: { account: string; name: string };
  return_value_hex_data: string;
  /** CPU time in microseconds. Only a node measures it. */
  elapsed?: number;
}

/** What a test needs from a chain. The emulator and a real node both implement it. */
export interface Chain {
  readonly provider: APIProvider;
  /** The key of every account that a test creates. */
  readonly key: PrivateKey;
  /** Rejects with a `Refusal`. */
  push(actions: Action[], key?: PrivateKey): Promise<ActionTrace[]>;
  readOnly(action: Action): Promise<ActionTrace[]>;
  /** The time of the block being built, in milliseconds. */
  now(): Promise<number>;
  /** The emulator moves its clock by exactly this much, in whole blocks. A node takes at least as long. */
  wait(milliseconds: number): Promise<void>;
}

export class Refusal extends Error {
  constructor(
    readonly exception: string,
    detail: string,
  ) {
    super(`${exception}: ${detail}`);
  }
}

interface Failure {
  name: string;
  details?: { message: string }[];
  stack?: { format: string; data: Record<string, unknown> }[];
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the callers know each endpoint's answer
export async function call(provider: APIProvider, endpoint: string, params: object = {}): Promise<any> {
  const path = endpoint.startsWith('/') ? endpoint : `/v1/chain/${endpoint}`;
  const { json, text } = await provider.call({
    path,
    params: params as Record<string, unknown>,
    method: 'POST',
  });
  if (json === undefined) throw new Error(`${endpoint} answered: ${text}`);
  const failure: Failure | undefined = json.error ?? json.processed?.except;
  if (!failure) return json;
  const lines =
    failure.details?.map(({ message }) => message) ??
    failure.stack?.map(({ format, data }) => format.replace(/\$\{(\w+)\}/g, (_, key) => String(data[key])));
  throw new Refusal(failure.name, lines?.join('\n') ?? '');
}

export async function ramUsage(chain: Chain, account: string): Promise<number> {
  return (await call(chain.provider, 'get_account', { account_name: account })).ram_usage;
}

/** The rows of one table in one scope, as hex. */
export async function rawRows(chain: Chain, code: string, scope: string, table: string): Promise<string[]> {
  return (await call(chain.provider, 'get_table_rows', { code, scope, table, json: false, limit: 1000 }))
    .rows;
}
