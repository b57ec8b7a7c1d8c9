// A stand-in for Hyperion. It follows that project's source (eosrio/hyperion-history-api), and reads a node's trace API.
import { ABI, Serializer } from '@wharfkit/antelope';
import type { APIProvider } from '@wharfkit/antelope';
import { fromBase64 } from '../src/chain/answers.js';
import { call } from './chain.js';
import { serve } from './server.js';

interface Indexed {
  '@timestamp': string;
  timestamp: string;
  block_num: number;
  block_id: string;
  trx_id: string;
  act: { account: string; name: string; authorization: { actor: string }[]; data: unknown };
  receipts: { receiver: string; global_sequence: number }[];
  action_ordinal?: number;
  creator_action_ordinal?: number;
  global_sequence: number;
  producer: string;
}

interface TraceJson {
  global_sequence: number | string;
  receiver: string;
  account: string;
  action: string;
  authorization: { account: string; permission: string }[];
  data: string;
}

type SentTrace = Pick<Indexed, 'action_ordinal' | 'creator_action_ordinal'> & {
  receipt?: { global_sequence: number | string };
};

export interface HyperionOptions {
  /**
   * Version 3.3 leaves the last indexed block out of get_actions, and makes one entry of a transaction's identical actions.
   * Version 4 relays a node's errors with HTTP 200.
   */
  version?: '3.3' | '4';
  /** The node that answers /v1/chain, if it is different from the indexed node. */
  node?: APIProvider;
  /** Each notification is an entry of its own, as in some indexes of version 4. */
  splitsNotifications?: boolean;
}

// A real operator sets this as `api.limits.get_actions`.
const MAX_LIMIT = 100;
const MAX_SKIP = 10_000;

/** Hyperion's decoder writes bytes and hashes in capitals, and times with milliseconds and no zone. */
function decoded(abi: ABI, type: string, data: string): unknown {
  if (!abi.getActionType(type)) return data.toUpperCase();
  const restyle = (key: string, value: unknown) => {
    if (key === 'expiration') return `${value}.000`;
    return (key === 'data' || key === 'proposal_hash') && typeof value === 'string'
      ? value.toUpperCase()
      : (value ?? undefined);
  };
  return JSON.parse(JSON.stringify(Serializer.objectify(Serializer.decode({ abi, type, data })), restyle));
}

export async function startHyperion(
  provider: APIProvider,
  contract: string,
  { version = '4', node = provider, splitsNotifications }: HyperionOptions = {},
) {
  const firstBlock: number = (await call(provider, 'get_info')).head_block_num;
  const abis = new Map<string, ABI>();
  const index: Indexed[] = [];
  // The trace API has no ordinals, so they are known only for the transactions that were sent through this server.
  const ordinals = new Map<string, SentTrace[]>();
  let last = { number: firstBlock - 1, timestamp: '' };

  async function abiOf(account_name: string): Promise<ABI> {
    if (!abis.has(account_name)) {
      const data = fromBase64((await call(provider, 'get_raw_abi', { account_name })).abi);
      abis.set(account_name, data.length > 0 ? Serializer.decode({ type: ABI, data }) : ABI.from({}));
    }
    return abis.get(account_name) as ABI;
  }

  async function entriesOf(
    id: string,
    traces: TraceJson[],
    block: Record<string, string>,
  ): Promise<Indexed[]> {
    const entries = new Map<string, Indexed>();
    let run = 0;
    for (const [i, { receiver, account, action: name, data, authorization, ...trace }] of traces.entries()) {
      if (receiver === account || splitsNotifications) run++;
      if (account !== contract && name !== 'transfer') continue;
      const receipt = { receiver, global_sequence: Number(trace.global_sequence) };
      const key = version === '3.3' ? JSON.stringify([account, name, authorization, data]) : String(run);
      if (entries.get(key)?.receipts.push(receipt)) continue;
      const levels = authorization.map(({ account: actor, permission }) => ({ actor, permission }));
      const { action_ordinal, creator_action_ordinal } = ordinals.get(id)?.[i] ?? {};
      entries.set(key, {
        '@timestamp': last.timestamp,
        timestamp: last.timestamp,
        block_num: last.number,
        block_id: block.id as string,
        trx_id: id,
        act: { account, name, authorization: levels, data: decoded(await abiOf(account), name, data) },
        receipts: [receipt],
        global_sequence: receipt.global_sequence,
        producer: block.producer as string,
        action_ordinal,
        creator_action_ordinal,
      });
    }
    return [...entries.values()];
  }

  async function catchUp(): Promise<void> {
    for (const { head_block_num: head } = await call(provider, 'get_info'); last.number < head;) {
      const block = await call(provider, '/v1/trace_api/get_block', { block_num: last.number + 1 });
      last = { number: block.number, timestamp: block.timestamp.replace('Z', '') };
      for (const { id, actions } of block.transactions) index.push(...(await entriesOf(id, actions, block)));
    }
  }

  function noteOrdinals({
    processed,
  }: { processed?: { id: string; action_traces: SentTrace[] } } = {}): void {
    const sequenceOf = ({ receipt }: SentTrace) => Number(receipt?.global_sequence ?? 0);
    if (processed) {
      ordinals.set(
        processed.id,
        processed.action_traces.toSorted((a, b) => sequenceOf(a) - sequenceOf(b)),
      );
    }
  }

  function getActions(query: URLSearchParams): [status: number, body: object] {
    const [skip = 0, limit = 10, before = Infinity] = ['skip', 'limit', 'before'].map((name) =>
      query.has(name) ? Number(query.get(name)) : undefined,
    );
    if (skip > MAX_SKIP || limit > MAX_LIMIT) {
      return [400, { statusCode: 400, error: 'Bad Request', message: 'too big' }];
    }
    const filters = (query.get('filter') ?? '*:*').split(',').map((filter) => filter.split(':'));
    const account = query.get('account');
    const matching = index.filter(
      ({ block_num, act, receipts }) =>
        block_num <= before &&
        (account === null ||
          receipts.some(({ receiver }) => receiver === account) ||
          act.authorization.some(({ actor }) => actor === account)) &&
        filters.some(
          ([code, name]) => ['*', act.account].includes(code ?? '') && ['*', act.name].includes(name ?? ''),
        ),
    );
    return [
      200,
      {
        query_time_ms: 1,
        cached: false,
        lib: 0,
        total: { value: matching.length, relation: 'eq' },
        actions: matching.reverse().slice(skip, skip + limit),
        ...(version === '4' && { last_indexed_block: last.number, last_indexed_block_time: last.timestamp }),
      },
    ];
  }

  async function health(): Promise<[status: number, body: object]> {
    const { head_block_num, head_block_time, chain_id, ...info } = await call(provider, 'get_info');
    const last_irreversible_block = info.last_irreversible_block_num;
    const services = {
      RabbitMq: version === '4' ? null : undefined,
      NodeosRPC: { head_block_num, head_block_time, time_offset: 0, last_irreversible_block, chain_id },
      Elasticsearch: {
        active_shards: '100.0%',
        head_offset: head_block_num - last.number,
        first_indexed_block: firstBlock,
        last_indexed_block: last.number,
        total_indexed_blocks: last.number - firstBlock,
        missing_blocks: 0,
        missing_pct: '0.00%',
      },
    };
    const list = Object.entries(services).map(([service, service_data]) => ({
      service,
      status: 'OK',
      service_data,
    }));
    return [200, { version, health: list, query_time_ms: 1 }];
  }

  function relayed({ status, text }: { status: number; text: string }): [status: number, text: string] {
    if (version === '3.3') return [status, text];
    // Hyperion fails on an answer that is not JSON, such as a proxy's error page.
    return /^[{[]/.test(text) ? [200, text] : [500, ''];
  }

  const server = await serve({ provider: node }, async ({ url, method, response, forward }) => {
    const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
    if (pathname.startsWith('/v1/chain/')) {
      const answer = await forward();
      if (pathname.endsWith('/send_transaction')) noteOrdinals(JSON.parse(answer.text));
      const [status, text] = relayed(answer);
      response.writeHead(status).end(text);
      return true;
    }
    const routes: Record<string, () => Promise<[number, object]> | [number, object]> = {
      '/v2/history/get_actions': () => getActions(searchParams),
      '/v2/health': health,
    };
    const [status, body] = (method === 'GET' && (await routes[pathname]?.())) || [
      404,
      { statusCode: 404, error: 'Not Found' },
    ];
    response.writeHead(status).end(JSON.stringify(body));
    return true;
  });
  return { ...server, catchUp };
}
