import { timeIn } from './answers.js';
import type { ChainView } from './view.js';

/** In milliseconds. Undefined if the node does not have the block, or does not serve blocks. */
export function blockTime(view: ChainView, block: number): Promise<number | undefined> {
  return view.readIfServed('get_block', { block_num_or_id: String(block) }, (json: { timestamp: string }) =>
    timeIn(json.timestamp),
  );
}
