// A node's own trace API. It has every action, inline ones too, and no search, so each block is read.
import { Bytes, Checksum256, Name, Serializer } from '@wharfkit/antelope';
import { badInput } from '../../../antelope/errors.js';
import { BLOCK_INTERVAL_MS } from '../../../antelope/limits.js';
import { levelIn, timeIn, whole } from '../../../chain/answers.js';
import type { ChainInfo } from '../../../chain/answers.js';
import { Fault } from '../../../chain/endpoint.js';
import type { Endpoint } from '../../../chain/endpoint.js';
import type { Coverage, HistorySource, PastAction } from './source.js';

const PATH = '/v1/trace_api/get_block';
const BATCH = 16;
export const LONGEST_TRACE_SPAN_MS = 24 * 3600 * 1000;

interface ActionJson {
  global_sequence: number | string;
  receiver: string;
  account: string;
  action: string;
  authorization?: { account: string; permission: string }[];
  data: string;
}

interface BlockJson {
  number: number;
  timestamp: string;
  transactions: { id: string; status?: string; actions: ActionJson[] }[];
}

/** Its actions are newest first. */
interface Block {
  time: number;
  actions: PastAction[];
}

/** Chooses among one transaction's actions. */
type Choice = (actions: ActionJson[]) => ActionJson[];

const isMissingBlock = (error: unknown): boolean =>
  error instanceof Fault && /block trace missing/.test(error.response?.text ?? '');

function readBlock(endpoint: Endpoint, block_num: number, choose: Choice): Promise<Block | undefined> {
  const parse = ({ number, timestamp, transactions }: BlockJson) => {
    if (whole(number) !== block_num) throw new RangeError('not the block asked for');
    const time = timeIn(timestamp);
    const actions = transactions
      .filter(({ status = 'executed' }) => status === 'executed')
      .flatMap(({ id, actions: all }) =>
        choose(all.filter(({ receiver, account }) => receiver === account)).map((json) => ({
          sequence: BigInt(json.global_sequence),
          block: block_num,
          time,
          transactionId: String(Checksum256.from(id)),
          contract: json.account,
          name: json.action,
          receiver: json.receiver,
          authorization: json.authorization?.map(({ account: actor, permission }) =>
            levelIn({ actor, permission }),
          ),
          data: Bytes.from(json.data),
        })),
      );
    return { time, actions: actions.reverse() };
  };
  return endpoint.read(PATH, { block_num }, parse).catch((error: unknown) => {
    if (isMissingBlock(error)) return undefined;
    throw error;
  });
}

async function* search(
  { headNumber, now }: ChainInfo,
  read: (block: number) => Promise<Block | undefined>,
  since: number,
  coverage: Coverage,
): AsyncGenerator<PastAction[]> {
  if (now - since > LONGEST_TRACE_SPAN_MS + 60_000) {
    throw badInput('too_large', 'The trace API is read block by block, for at most a day.', [
      'Look less far back, or ask a Hyperion.',
    ]);
  }
  const first = Math.max(1, headNumber - Math.ceil((now - since) / BLOCK_INTERVAL_MS));
  for (let top = headNumber; top >= first; top -= BATCH) {
    const numbers = Array.from({ length: Math.min(BATCH, top - first + 1) }, (_, i) => top - i);
    for (const block of await Promise.all(numbers.map(read))) {
      // If the newest blocks are missing, the source is only behind.
      if (!block && coverage.until === undefined) continue;
      if (!block) return void coverage.notes.push('The source has no traces of earlier blocks.');
      coverage.until ??= block.time;
      coverage.since = Math.max(since, block.time);
      if (block.time < since) return;
      yield block.actions;
    }
  }
}

/** Rejects unless the server has the trace API. */
export async function traceApi(
  endpoint: Endpoint,
  contract: string,
  info: ChainInfo,
): Promise<HistorySource> {
  const ofContract: Choice = (actions) => actions.filter(({ account }) => account === contract);
  await readBlock(endpoint, info.headNumber, ofContract);
  // A search for transfers keeps the contract's actions too, so that a ledger asks for each block only once.
  const kept = new Map<number, Block | undefined>();
  return {
    kind: 'trace',
    defaultSpan: 30 * 60,
    pages(since, coverage) {
      const read = async (number: number) =>
        kept.has(number) ? kept.get(number) : readBlock(endpoint, number, ofContract);
      return search(info, read, since, coverage);
    },
    transfers(account, since, coverage) {
      const name = Serializer.encode({ object: Name.from(account) }).hexString;
      const isTransfer = ({ action, data }: ActionJson) =>
        action === 'transfer' && [0, name.length].some((start) => data.toLowerCase().startsWith(name, start));
      async function read(number: number): Promise<Block | undefined> {
        const block = await readBlock(endpoint, number, (all) =>
          all.some(isTransfer) ? all : ofContract(all),
        );
        const actions = block?.actions.filter((action) => action.contract === contract) ?? [];
        kept.set(number, block && { ...block, actions });
        return block;
      }
      return search(info, read, since, coverage);
    },
  };
}
