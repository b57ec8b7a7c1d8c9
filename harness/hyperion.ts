// A stand-in for Hyperion's get_actions, after its source (eosrio/hyperion-history-api), fed from a node's trace API.
import { ABI, Serializer } from '@wharfkit/antelope';
import type { APIProvider } from '@wharfkit/antelope';
import { fromBase64 } from '../src/chain/answers.js';
import { call } from './chain.js';
import { serve } from './server.js';

interface Indexed {
  timestamp: string;
  block_num: number;
  trx_id: string;
  global_sequence: number;
  act: { account: string; name: string; data: unknown };
}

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

/** @param maxLimit Its operator's `api.limits.get_actions`. */
export async function startHyperion(provider: APIProvider, contract: string, maxLimit = 100) {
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
        for (const { receiver, account, action: name, data, global_sequence } of actions) {
          if (receiver !== contract || account !== contract) continue;
          index.push({
            timestamp: last.timestamp,
            block_num: last.number,
            trx_id: id,
            global_sequence: Number(global_sequence),
            act: { account, name, data: decoded(abi, name, data) },
          });
        }
      }
    }
  }

  function getActions(query: URLSearchParams): [status: number, body: object] {
    const [skip = 0, limit = 10, before = Infinity] = ['skip', 'limit', 'before'].map((name) =>
      query.has(name) ? Number(query.get(name)) : undefined,
    );
    if (skip > MAX_SKIP || limit > maxLimit) {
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
    const actions = matching
      .reverse()
      .slice(skip, skip + limit)
      .map((each) => ({ '@timestamp': each.timestamp, ...each }));
    return [
      200,
      {
        total: { value: matching.length, relation: 'eq' },
        actions,
        last_indexed_block: last.number,
        last_indexed_block_time: last.timestamp,
      },
    ];
  }

  const server = await serve({ provider }, ({ url, method, response }) => {
    const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
    const health = {
      health: [
        { service: 'Elasticsearch', service_data: { first_indexed_block: firstBlock, missing_blocks: 0 } },
      ],
    };
    const routes: Record<string, () => [number, object]> = {
      '/v2/history/get_actions': () => getActions(searchParams),
      '/v2/health': () => [200, health],
    };
    const [status, body] = (method === 'GET' && routes[pathname]?.()) || [
      404,
      { statusCode: 404, error: 'Not Found' },
    ];
    response.writeHead(status).end(JSON.stringify(body));
    return true;
  });
  return { ...server, catchUp };
}
