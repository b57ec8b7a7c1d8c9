// Reads what Hyperion's /v2/health says about its index.
import { Checksum256 } from '@wharfkit/antelope';
import { BLOCK_INTERVAL_MS } from '../../../antelope/limits.js';
import { count } from '../../../antelope/text.js';
import { timeIn, parseInteger } from '../../../chain/answers.js';
import { blockTime } from '../../../chain/block-time.js';
import type { Endpoint } from '../../../chain/endpoint.js';
import type { ChainView } from '../../../chain/view.js';

export interface Health {
  /** Sentences that say what is missing from the index. */
  gaps: string[];
  chainId?: string;
  /** Present if the index does not go back to the start of the chain. */
  firstBlock?: number;
  lastIndexed?: number;
  /** The head block of the node that Hyperion reads from. */
  head?: { number: number; time: number };
}

interface HealthJson {
  health: { service: string; service_data?: Record<string, number | string | undefined> | null }[];
  pruning?: { max_retained_blocks?: number };
}

const UNKNOWN = 'The history API does not say whether its index is complete, so some actions may be missing.';
// Producers miss blocks, so a number of blocks is a good measure of time only if the number is small.
const MOST_BLOCKS_TO_ESTIMATE = 20;

function parseHealth({ health, pruning }: HealthJson): Health {
  const [index, node] = ['Elasticsearch', 'NodeosRPC'].map(
    (name) => health.find(({ service }) => service === name)?.service_data,
  );
  const [indexedFrom = 0, lastIndexed, missing] = [
    'first_indexed_block',
    'last_indexed_block',
    'missing_blocks',
  ].map((field) => (index?.[field] === undefined ? undefined : parseInteger(index[field])));
  // Hyperion keeps reporting its first block after it has pruned it.
  const retained = pruning?.max_retained_blocks;
  const first = Math.max(indexedFrom, retained && lastIndexed ? lastIndexed - parseInteger(retained) : 0);
  return {
    gaps: [
      ...(first > 2
        ? [`The history API's index begins at block ${first}, so earlier actions are missing.`]
        : []),
      ...(missing === undefined
        ? [UNKNOWN]
        : missing > 0
          ? [
              `The history API's index is missing ${count(missing, 'block')}, so some actions may not be shown.`,
            ]
          : []),
    ],
    firstBlock: first > 2 ? first : undefined,
    lastIndexed,
    ...(node && {
      chainId: String(Checksum256.from(String(node.chain_id))),
      head: { number: parseInteger(String(node.head_block_num)), time: timeIn(String(node.head_block_time)) },
    }),
  };
}

export function readHealth(endpoint: Endpoint): Promise<Health> {
  return endpoint.call('/v2/health', undefined, parseHealth).catch(() => ({ gaps: [UNKNOWN] }));
}

/** Gives the time of the last indexed block, in milliseconds. Undefined if that time is unknown. */
export async function indexedUntil(
  view: ChainView,
  { lastIndexed, head }: Health,
): Promise<number | undefined> {
  if (!lastIndexed) return undefined;
  if (head && head.number - lastIndexed <= MOST_BLOCKS_TO_ESTIMATE) {
    return head.time - Math.max(0, head.number - lastIndexed) * BLOCK_INTERVAL_MS;
  }
  return blockTime(view, lastIndexed);
}
