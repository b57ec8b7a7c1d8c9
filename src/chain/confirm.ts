// A node's receipt says only that this node ran a transaction. Whether the chain did is read from its blocks.
import { MsigError, RefusedError } from '../antelope/errors.js';
import { parseInfo, whole } from './answers.js';
import { Fault } from './endpoint.js';
import { sleep } from './pace.js';
import type { ChainView } from './view.js';

/** What a write waits for: nothing, its block, or that block's irreversibility. */
export const WAITS = ['none', 'block', 'final'] as const;
export type Wait = (typeof WAITS)[number];

export interface Confirmation {
  /** It is in a block. False if that was not waited for, or the node offers no way to tell. */
  confirmed: boolean;
  blockNumber?: number;
  irreversible: boolean;
}

const BLOCK_WAIT_MS = 30_000;
// Without Savanna, 21 producers take three minutes.
const FINAL_WAIT_MS = 600_000;
const POLL_MS = 250;

const UNCONFIRMED: Confirmation = { confirmed: false, irreversible: false };

type BlockJson = { block_num: number; transactions: { status: string; trx: string | { id: string } }[] };

/** Looks for one transaction, in the blocks or else through the node's own record. */
class Search {
  private servesBlocks = true;
  /** The call in use has been answered, if only to say that the block is not there yet. */
  private hasAnswered = false;

  constructor(
    private readonly view: ChainView,
    private readonly id: string,
    public next: number,
  ) {}

  /** Its block's number. Undefined if it is in none so far, and null if the node cannot tell. */
  async step(): Promise<number | undefined | null> {
    try {
      const found = await (this.servesBlocks ? this.inNextBlock() : this.byStatus());
      this.hasAnswered = true;
      return found;
    } catch (error) {
      if (!(error instanceof MsigError)) throw error;
      this.hasAnswered ||= error instanceof RefusedError;
      // A block that is not there yet is a refusal. That, and a passing fault, are waited out.
      if (!(await this.isNotServed(error))) return void (await sleep(POLL_MS));
      if (!this.servesBlocks) return null;
      [this.servesBlocks, this.hasAnswered] = [false, false];
      return undefined;
    }
  }

  /** If a proxy behind a Hyperion blocks a call, Hyperion relays the proxy's JSON with HTTP 200, or sends an empty 500. */
  private async isNotServed(error: MsigError): Promise<boolean> {
    if (!(error instanceof Fault)) return false;
    if (error.isUnsupported) return true;
    const { status, text } = error.response ?? {};
    if (this.hasAnswered || !(status === 200 || (status === 500 && !text))) return false;
    // It answers the same while its node is down, but then to every call.
    return (await this.view.readIfServed('get_info', {}, parseInfo)) !== undefined;
  }

  private async inNextBlock(): Promise<number | undefined> {
    const holdsIt = await this.view.ask(
      'get_block',
      { block_num_or_id: String(this.next) },
      ({ block_num, transactions }: BlockJson) => {
        if (whole(block_num) !== this.next) throw new RangeError('not the block asked for');
        return transactions.some(
          ({ status, trx }) => status === 'executed' && (typeof trx === 'string' ? trx : trx.id) === this.id,
        );
      },
    );
    if (holdsIt) return this.next;
    this.next++;
    return undefined;
  }

  private async byStatus(): Promise<number | undefined> {
    const found = await this.view.ask(
      'get_transaction_status',
      { id: this.id },
      ({ state, block_number }: { state?: string; block_number: number }) => {
        if (!state) throw new RangeError('not a status');
        return ['IN_BLOCK', 'IRREVERSIBLE'].includes(state) ? whole(block_number) : undefined;
      },
    );
    if (found === undefined) await sleep(POLL_MS);
    return found;
  }
}

async function untilIrreversible(view: ChainView, blockNumber: number, deadline: number): Promise<boolean> {
  for (; Date.now() < deadline; await sleep(2 * POLL_MS)) {
    const info = await view.readIfServed('get_info', {}, parseInfo);
    if (info && info.irreversibleNumber >= blockNumber) return true;
  }
  return false;
}

/**
 * @param first The earliest block that can hold it.
 * @param lost Makes the error for a transaction whose fate is open.
 */
export async function confirm(
  view: ChainView,
  id: string,
  first: number,
  wait: Wait,
  lost: (cause: string) => Error,
): Promise<Confirmation> {
  if (wait === 'none') return UNCONFIRMED;
  const search = new Search(view, id, first);
  const find = async (): Promise<number | null> => {
    for (const deadline = Date.now() + BLOCK_WAIT_MS; Date.now() < deadline;) {
      const found = await search.step();
      if (found !== undefined) return found;
    }
    throw lost(`${view.node.title} took the transaction, but showed it in no block within 30 seconds.`);
  };

  const deadline = Date.now() + FINAL_WAIT_MS;
  let blockNumber = await find();
  while (blockNumber !== null && wait === 'final') {
    if (!(await untilIrreversible(view, blockNumber, deadline))) {
      throw lost(`Block ${blockNumber} held the transaction, but was not irreversible within 10 minutes.`);
    }
    // A fork may have dropped it, or moved it to another block.
    search.next = first;
    const again = await find();
    if (again === blockNumber) return { confirmed: true, blockNumber, irreversible: true };
    blockNumber = again;
  }
  return blockNumber === null ? UNCONFIRMED : { confirmed: true, blockNumber, irreversible: false };
}
