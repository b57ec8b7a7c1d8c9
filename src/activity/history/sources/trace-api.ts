// A node's own trace API. It has every action, inline ones too, and no search, so each block is read.
import { Bytes, Checksum256 } from '@wharfkit/antelope';
import { badInput } from '../../../antelope/errors.js';
import { BLOCK_INTERVAL_MS } from '../../../antelope/limits.js';
import { timeIn, whole } from '../../../chain/answers.js';
import type { ChainInfo } from '../../../chain/answers.js';
import { Fault } from '../../../chain/endpoint.js';
import type { Endpoint } from '../../../chain/endpoint.js';
import type { HistorySource, PastAction } from './source.js';

const PATH = '/v1/trace_api/get_block';
const BATCH = 16;
const LONGEST_SPAN_MS = 24 * 3600 * 1000;

interface BlockJson {
  number: number;
  timestamp: string;
  transactions: {
    id: string;
    status?: string;
    actions: {
      global_sequence: number | string;
      receiver: string;
      account: string;
      action: string;
      data: string;
    }[];
  }[];
}

const isMissingBlock = (error: unknown): boolean =>
  error instanceof Fault && /block trace missing/.test(error.response?.text ?? '');

function readBlock(
  endpoint: Endpoint,
  contract: string,
  block_num: number,
): Promise<{ time: number; actions: PastAction[] } | undefined> {
  const parse = ({ number, timestamp, transactions }: BlockJson) => {
    if (whole(number) !== block_num) throw new RangeError('not the block asked for');
    const time = timeIn(timestamp);
    const actions = transactions
      .filter(({ status = 'executed' }) => status === 'executed')
      .flatMap(({ id, actions: all }) =>
        all
          .filter(({ receiver, account }) => receiver === contract && account === contract)
          .map(({ global_sequence, action, data }) => ({
            sequence: BigInt(global_sequence),
            block: block_num,
            time,
            transactionId: String(Checksum256.from(id)),
            name: action,
            data: Bytes.from(data),
          })),
      );
    return { time, actions: actions.reverse() };
  };
  return endpoint.read(PATH, { block_num }, parse).catch((error: unknown) => {
    if (isMissingBlock(error)) return undefined;
    throw error;
  });
}

/** Rejects unless the server has the trace API. */
export async function traceApi(
  endpoint: Endpoint,
  contract: string,
  { headNumber, now }: ChainInfo,
): Promise<HistorySource> {
  await readBlock(endpoint, contract, headNumber);
  return {
    kind: 'trace',
    defaultSpan: 30 * 60,
    async *pages(since, coverage) {
      if (now - since > LONGEST_SPAN_MS + 60_000) {
        throw badInput('too_large', 'The trace API is read block by block, for at most a day.', [
          'Look less far back, or ask a Hyperion.',
        ]);
      }
      const first = Math.max(1, headNumber - Math.ceil((now - since) / BLOCK_INTERVAL_MS));
      for (let top = headNumber; top >= first; top -= BATCH) {
        const numbers = Array.from({ length: Math.min(BATCH, top - first + 1) }, (_, i) => top - i);
        for (const block of await Promise.all(
          numbers.map((number) => readBlock(endpoint, contract, number)),
        )) {
          // Before the first that it has, the source is only behind.
          if (!block && coverage.until === undefined) continue;
          if (!block) return void coverage.notes.push('The source has no traces from before that.');
          coverage.until ??= block.time;
          coverage.since = Math.max(since, block.time);
          if (block.time < since) return;
          yield block.actions;
        }
      }
    },
  };
}
