// Reads a node's own trace API. It has every action, including inline actions, but cannot search, so each block is read.
import { Bytes, Checksum256, Name, Serializer } from '@wharfkit/antelope';
import { badInput } from '../../../antelope/errors.js';
import { BLOCK_INTERVAL_MS } from '../../../antelope/limits.js';
import { levelIn, timeIn, parseInteger } from '../../../chain/answers.js';
import type { ChainInfo } from '../../../chain/answers.js';
import { EndpointError } from '../../../chain/endpoint.js';
import type { Endpoint } from '../../../chain/endpoint.js';
import type { Coverage, HistoryApi, PastAction } from './history-api.js';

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

interface Block {
  time: number;
  /** Newest first. */
  actions: PastAction[];
}

/** Picks the wanted actions from one transaction. */
type ActionFilter = (actions: ActionJson[]) => ActionJson[];

const isMissingBlock = (error: unknown): boolean =>
  error instanceof EndpointError && /block trace missing/.test(error.response?.text ?? '');

function readBlock(endpoint: Endpoint, block_num: number, choose: ActionFilter): Promise<Block | undefined> {
  const parse = ({ number, timestamp, transactions }: BlockJson) => {
    if (parseInteger(number) !== block_num) throw new RangeError('not the block asked for');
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
    throw badInput(
      'too_large',
      'The trace API must be read block by block, so it can be searched at most one day back.',
      ['Search a shorter period, or use a Hyperion history API.'],
    );
  }
  const first = Math.max(1, headNumber - Math.ceil((now - since) / BLOCK_INTERVAL_MS));
  for (let top = headNumber; top >= first; top -= BATCH) {
    const numbers = Array.from({ length: Math.min(BATCH, top - first + 1) }, (_, i) => top - i);
    for (const block of await Promise.all(numbers.map(read))) {
      // If the newest blocks are missing, the history API is only behind.
      if (!block && coverage.until === undefined) continue;
      if (!block) {
        return void coverage.notes.push(
          'The history API has no traces for the earlier part of the requested period, so older actions are missing.',
        );
      }
      coverage.until ??= block.time;
      coverage.since = Math.max(since, block.time);
      if (block.time < since) return;
      yield block.actions;
    }
  }
}

/** Rejects unless the server has the trace API. */
export async function traceApi(endpoint: Endpoint, contract: string, info: ChainInfo): Promise<HistoryApi> {
  const ofContract: ActionFilter = (actions) => actions.filter(({ account }) => account === contract);
  await readBlock(endpoint, info.headNumber, ofContract);
  // A search for transfers caches the multisig contract's actions, so that a ledger requests each block only once.
  const cache = new Map<number, Block | undefined>();
  return {
    kind: 'trace',
    defaultSpan: 30 * 60,
    multisigActions(since, coverage) {
      const read = async (number: number) =>
        cache.has(number) ? cache.get(number) : readBlock(endpoint, number, ofContract);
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
        cache.set(number, block && { ...block, actions });
        return block;
      }
      return search(info, read, since, coverage);
    },
  };
}
