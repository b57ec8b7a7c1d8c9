// Reads the top-level actions of past transactions. They show whether a payment was direct or was sent inline.
import type { Action } from '@wharfkit/antelope';
import { rawAction } from '../../antelope/builders.js';
import type { ChainView } from '../../chain/view.js';

type ActionJson = { account: string; name: string; data: unknown; hex_data?: string };

interface BlockJson {
  transactions: {
    /** A deferred transaction has only its id. */
    trx:
      string | { id: string; transaction?: { context_free_actions?: ActionJson[]; actions: ActionJson[] } };
  }[];
}

// A block of a public chain can be several megabytes.
const MAX_BLOCKS = 500;

/**
 * Maps each transaction's id to its top-level actions. A transaction is missing if it was deferred, or if the node does
 * not have its block.
 * @param wanted Maps each transaction's id to its block number, oldest first.
 */
export async function readListedActions(
  view: ChainView,
  wanted: ReadonlyMap<string, number>,
): Promise<Map<string, Action[]>> {
  const parse = ({ transactions }: BlockJson) =>
    transactions.flatMap(({ trx }) => {
      if (typeof trx === 'string' || !wanted.has(trx.id) || !trx.transaction) return [];
      // Context-free actions run first, and take the first ordinals.
      const { context_free_actions: first = [], actions: rest } = trx.transaction;
      const actions = [...first, ...rest].map(({ account, name, data, hex_data }) =>
        rawAction(account, name, [], hex_data ?? (data as string)),
      );
      return [[trx.id, actions] as const];
    });
  const blocks = [...new Set(wanted.values())]
    .slice(-MAX_BLOCKS)
    .map((block) => view.readIfServed('get_block', { block_num_or_id: String(block) }, parse));
  return new Map((await Promise.all(blocks)).flatMap((found) => found ?? []));
}
