// Hyperion's get_actions. Its get_proposals is not used, since that calls a cancelled proposal executed.
import { Bytes, Checksum256 } from '@wharfkit/antelope';
import { isFields } from '../../../antelope/codec/json.js';
import { timeIn, whole } from '../../../chain/answers.js';
import type { Endpoint } from '../../../chain/endpoint.js';
import type { ChainView } from '../../../chain/view.js';
import { indexedUntil, readHealth } from './hyperion-health.js';
import type { HistorySource, PastAction } from './source.js';

// Operators choose their own limit, and refuse a larger one.
const PAGE = 100;

interface PageJson {
  /** Some versions leave it out. */
  last_indexed_block_time?: string;
  actions: {
    global_sequence: number | string;
    block_num: number;
    timestamp?: string;
    '@timestamp'?: string;
    trx_id: string;
    act: { account: string; name: string; data: unknown };
  }[];
}

function readPage(
  endpoint: Endpoint,
  contract: string,
  query: Record<string, string>,
): Promise<{ actions: PastAction[]; until?: number }> {
  const path = `/v2/history/get_actions?${new URLSearchParams({ filter: `${contract}:*`, sort: 'desc', ...query })}`;
  return endpoint.read(path, undefined, ({ actions, last_indexed_block_time: until }: PageJson) => ({
    until: until ? timeIn(until) : undefined,
    actions: actions.map(({ global_sequence, block_num, trx_id, act, ...times }) => {
      if (act.account !== contract) throw new RangeError('not the contract asked for');
      return {
        sequence: BigInt(global_sequence),
        block: whole(block_num),
        time: timeIn(times.timestamp ?? times['@timestamp'] ?? ''),
        transactionId: String(Checksum256.from(trx_id)),
        name: act.name,
        // It leaves as hex what it could not decode.
        data: isFields(act.data) ? act.data : Bytes.from(act.data as string),
      };
    }),
  }));
}

/** Rejects unless the server is a Hyperion. */
export async function hyperion(
  view: ChainView,
  endpoint: Endpoint,
  contract: string,
): Promise<HistorySource> {
  await readPage(endpoint, contract, { limit: '1' });
  return {
    kind: 'hyperion',
    defaultSpan: 30 * 24 * 3600,
    async *pages(since, coverage) {
      // Read before the pages, so that it never vouches for a block that they lacked.
      const health = await readHealth(endpoint);
      coverage.notes.push(...health.gaps);
      // `skip` ends at 10,000, so pages go by block, and skip only within one.
      let [last, skip]: [PastAction | undefined, number] = [undefined, 0];
      for (;;) {
        const cursor: Record<string, string> = last ? { before: String(last.block), skip: String(skip) } : {};
        const { actions, until } = await readPage(endpoint, contract, { limit: String(PAGE), ...cursor });
        if (!last) coverage.until = until ?? (await indexedUntil(view, health));
        const fresh: PastAction[] = [];
        for (const action of actions) {
          if (last && action.sequence >= last.sequence) continue;
          skip = action.block === last?.block ? skip + 1 : 1;
          fresh.push((last = action));
        }
        if (fresh.length === 0 && actions.length >= PAGE) {
          throw endpoint.fault('node_bad_answer', 'gives pages that do not advance');
        }
        const isDone = !last || fresh.length === 0 || last.time < since;
        coverage.since = isDone ? since : last?.time;
        yield fresh.filter(({ time }) => time >= since);
        if (isDone) return;
      }
    },
  };
}
