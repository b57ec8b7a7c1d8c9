// Reads Hyperion's get_actions. Its get_proposals is not used, because that reports a cancelled proposal as executed.
import { Bytes, Checksum256 } from '@wharfkit/antelope';
import { isFields } from '../../../antelope/codec/json.js';
import { levelIn, nameIn, timeIn, parseInteger } from '../../../chain/answers.js';
import type { Endpoint } from '../../../chain/endpoint.js';
import type { ChainView } from '../../../chain/view.js';
import { indexedUntil, readHealth } from './hyperion-health.js';
import type { Coverage, HistoryApi, PastAction } from './history-api.js';

// Each operator sets a limit on the page size, and Hyperion refuses a request for a larger page.
const PAGE = 100;

interface ActionJson {
  global_sequence: number | string;
  block_num: number;
  timestamp?: string;
  '@timestamp'?: string;
  trx_id: string;
  act: {
    account: string;
    name: string;
    authorization?: { actor: string; permission: string }[];
    data?: unknown;
  };
  receipts?: { receiver: string; global_sequence: number | string }[];
  action_ordinal?: number;
  creator_action_ordinal?: number;
}

/** One entry of the index, with the accounts that ran it. */
type Indexed = PastAction & { receipts: Pick<PastAction, 'receiver' | 'sequence'>[] };

type Query = { filter: string } & Record<string, string>;

function parseAction(json: ActionJson): Indexed {
  const { global_sequence, act, action_ordinal: ordinal, creator_action_ordinal: creator } = json;
  const contract = nameIn(act.account);
  const receipts = json.receipts?.length ? json.receipts : [{ receiver: contract, global_sequence }];
  return {
    sequence: BigInt(global_sequence),
    block: parseInteger(json.block_num),
    time: timeIn(json.timestamp ?? json['@timestamp'] ?? ''),
    transactionId: String(Checksum256.from(json.trx_id)),
    contract,
    name: act.name,
    receiver: contract,
    authorization: act.authorization?.map(levelIn),
    // Hyperion gives hex for data that it could not decode. A stranger's action can have any other data, or none.
    data: isFields(act.data) ? act.data : isHex(act.data) ? Bytes.from(act.data) : {},
    ...(ordinal !== undefined &&
      creator !== undefined && { ordinal: parseInteger(ordinal), creator: parseInteger(creator) }),
    receipts: receipts.map((each) => ({
      receiver: each.receiver,
      sequence: BigInt(each.global_sequence ?? global_sequence),
    })),
  };
}

const isHex = (data: unknown): data is string =>
  typeof data === 'string' && data.length % 2 === 0 && !/[^0-9a-f]/i.test(data);

function readPage(endpoint: Endpoint, query: Query): Promise<{ actions: Indexed[]; until?: number }> {
  // Some versions leave out the time of the last indexed block.
  type PageJson = { actions: ActionJson[]; last_indexed_block_time?: string };
  const [wanted] = query.filter.split(':');
  const path = `/v2/history/get_actions?${new URLSearchParams({ ...query, sort: 'desc' })}`;
  return endpoint.read(path, undefined, ({ actions, last_indexed_block_time: until }: PageJson) => {
    if (wanted !== '*' && actions.some(({ act }) => act.account !== wanted)) {
      throw new RangeError('not the contract asked for');
    }
    return { until: until ? timeIn(until) : undefined, actions: actions.map(parseAction) };
  });
}

async function* search(
  view: ChainView,
  endpoint: Endpoint,
  query: Query,
  since: number,
  coverage: Coverage,
): AsyncGenerator<PastAction[]> {
  // The health is read before the pages, so that it never claims a block that was indexed after the pages were read.
  const health = await readHealth(endpoint);
  coverage.notes.push(...health.gaps);
  coverage.firstBlock = health.firstBlock;
  // Hyperion limits `skip` to 10,000, so paging goes by block, and `skip` is used only within one block.
  let [last, skip]: [PastAction | undefined, number] = [undefined, 0];
  for (let held: PastAction[] = []; ;) {
    const cursor: Record<string, string> = last ? { before: String(last.block), skip: String(skip) } : {};
    const { actions, until } = await readPage(endpoint, { ...query, limit: String(PAGE), ...cursor });
    if (!last) coverage.until = until ?? (await indexedUntil(view, health));
    const fresh: Indexed[] = [];
    for (const action of actions) {
      if (last && action.sequence >= last.sequence) continue;
      skip = action.block === last?.block ? skip + 1 : 1;
      fresh.push(action);
      last = action;
    }
    if (fresh.length === 0 && actions.length >= PAGE) {
      throw endpoint.fault('node_bad_answer', 'returned the same results when asked for the next page');
    }
    const isDone = !last || fresh.length === 0 || last.time < since;
    coverage.since = isDone ? since : last?.time;
    // A transaction's actions must be sorted together, so the last transaction is held back until the next page.
    const all = [...held, ...fresh.flatMap(perReceipt)].sort((a, b) => Number(b.sequence - a.sequence));
    const isHeld = ({ transactionId }: PastAction) => !isDone && transactionId === last?.transactionId;
    held = all.filter(isHeld);
    yield all.filter((action) => !isHeld(action) && action.time >= since);
    if (isDone) return;
  }
}

/**
 * Hyperion 3 merges all the identical actions in a transaction into one entry, and only its receipts show how many there
 * were. The entry's ordinals belong to the first of those actions.
 */
function perReceipt({ receipts, ordinal, creator, ...action }: Indexed): PastAction[] {
  return receipts.map((receipt) => {
    const isFirst = receipt.sequence === action.sequence && receipt.receiver === action.contract;
    return { ...action, ...receipt, ...(isFirst && { ordinal, creator }) };
  });
}

/** Rejects unless the server runs Hyperion. */
export async function hyperion(view: ChainView, endpoint: Endpoint, contract: string): Promise<HistoryApi> {
  const filter = `${contract}:*`;
  await readPage(endpoint, { filter, limit: '1' });
  return {
    kind: 'hyperion',
    defaultSpan: 30 * 24 * 3600,
    async *multisigActions(since, coverage) {
      for await (const page of search(view, endpoint, { filter }, since, coverage)) {
        yield page.filter(({ receiver }) => receiver === contract);
      }
    },
    transfers: (account, since, coverage) =>
      search(view, endpoint, { account, filter: '*:transfer' }, since, coverage),
  };
}
