// A stand-in for Hyperion, after its source (eosrio/hyperion-history-api), fed from a node's trace API.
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
  act: { account: string; name: string; authorization: object[]; data: unknown };
  receipts: object[];
  global_sequence: number;
  producer: string;
}

export interface HyperionOptions {
  /** Version 3.3 leaves the last indexed block out of get_actions. Version 4 relays a node's errors with HTTP 200. */
  version?: '3.3' | '4';
  /** The node behind its /v1/chain, if that is not the one that it indexes. */
  node?: APIProvider;
}

// Its operator's `api.limits.get_actions`.
const MAX_LIMIT = 100;
const MAX_SKIP = 10_000;

/** Its decoder writes bytes and hashes in capitals, and times with milliseconds and no zone. */
function decoded(abi: ABI, type: string, data: string): unknown {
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
  { version = '4', node = provider }: HyperionOptions = {},
) {
  const firstBlock: number = (await call(provider, 'get_info')).head_block_num;
  const abi = Serializer.decode({
    type: ABI,
    data: fromBase64((await call(provider, 'get_raw_abi', { account_name: contract })).abi),
  });
  const index: Indexed[] = [];
  let last = { number: firstBlock - 1, timestamp: '' };

  async function catchUp(): Promise<void> {
    for (const { head_block_num: head } = await call(provider, 'get_info'); last.number < head;) {
      const block = await call(provider, '/v1/trace_api/get_block', { block_num: last.number + 1 });
      last = { number: block.number, timestamp: block.timestamp.replace('Z', '') };
      for (const { id, actions } of block.transactions) {
        for (const { receiver, account, action: name, data, authorization, ...trace } of actions) {
          if (receiver !== contract || account !== contract) continue;
          const global_sequence = Number(trace.global_sequence);
          const levels = authorization.map(({ account: actor, permission }: Record<string, string>) => ({
            actor,
            permission,
          }));
          index.push({
            '@timestamp': last.timestamp,
            timestamp: last.timestamp,
            block_num: last.number,
            block_id: block.id,
            trx_id: id,
            act: { account, name, authorization: levels, data: decoded(abi, name, data) },
            receipts: [{ receiver, global_sequence }],
            global_sequence,
            producer: block.producer,
          });
        }
      }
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
    const matching = index.filter(
      ({ block_num, act }) =>
        block_num <= before &&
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
    // It fails on an answer that is not JSON, such as a proxy's error page.
    return /^[{[]/.test(text) ? [200, text] : [500, ''];
  }

  const server = await serve({ provider: node }, async ({ url, method, response, forward }) => {
    const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
    if (pathname.startsWith('/v1/chain/')) {
      const [status, text] = relayed(await forward());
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
