// A receipt shows only that one node ran a transaction. To confirm that the chain ran it, we find it in a block.
import { MsigError, RefusedError } from '../antelope/errors.js';
import { parseInfo, parseInteger } from './answers.js';
import { EndpointError } from './endpoint.js';
import { sleep } from './pace.js';
import type { ChainView } from './view.js';

/** What to wait for after sending a transaction: nothing, its block, or that block becoming irreversible. */
export const WAITS = ['none', 'block', 'final'] as const;
export type Wait = (typeof WAITS)[number];

export interface Confirmation {
  /** The transaction is in a block. False if the block was not waited for, or if the node offers no way to tell. */
  confirmed: boolean;
  /** The block that contains the transaction. Set only if `confirmed` is true. */
  blockNumber?: number;
  /** The block is irreversible. This is checked only with `wait: 'final'`. */
  irreversible: boolean;
}

const BLOCK_WAIT_MS = 30_000;
// Without Savanna, a chain with 21 producers takes three minutes to make a block irreversible.
const FINAL_WAIT_MS = 600_000;
const POLL_MS = 250;

const UNCONFIRMED: Confirmation = { confirmed: false, irreversible: false };

type BlockJson = { block_num: number; transactions: { status: string; trx: string | { id: string } }[] };

/** Searches the blocks for one transaction. If the node does not serve blocks, asks for the transaction's status. */
class TransactionSearch {
  private servesBlocks = true;
  /** The endpoint in use has answered at least once, even if only to say that the block does not exist yet. */
  private hasAnswered = false;

  constructor(
    private readonly view: ChainView,
    private readonly id: string,
    public next: number,
  ) {}

  /** Returns the transaction's block number, undefined if it is not found yet, or null if the node cannot tell. */
  async step(): Promise<number | undefined | null> {
    try {
      const found = await (this.servesBlocks ? this.inNextBlock() : this.byStatus());
      this.hasAnswered = true;
      return found;
    } catch (error) {
      if (!(error instanceof MsigError)) throw error;
      this.hasAnswered ||= error instanceof RefusedError;
      // The node refuses to give a block that does not exist yet. Wait and retry, as for a temporary fault.
      if (!(await this.isNotServed(error))) return void (await sleep(POLL_MS));
      if (!this.servesBlocks) return null;
      [this.servesBlocks, this.hasAnswered] = [false, false];
      return undefined;
    }
  }

  /** If a proxy behind a Hyperion blocks a call, Hyperion relays the proxy's JSON with HTTP 200, or sends an empty 500. */
  private async isNotServed(error: MsigError): Promise<boolean> {
    if (!(error instanceof EndpointError)) return false;
    if (error.isUnsupported) return true;
    const { status, text } = error.response ?? {};
    if (this.hasAnswered || !(status === 200 || (status === 500 && !text))) return false;
    // Hyperion answers the same way while its node is down, but in that case `get_info` fails too.
    return (await this.view.readIfServed('get_info', {}, parseInfo)) !== undefined;
  }

  private async inNextBlock(): Promise<number | undefined> {
    const isInBlock = await this.view.ask(
      'get_block',
      { block_num_or_id: String(this.next) },
      ({ block_num, transactions }: BlockJson) => {
        if (parseInteger(block_num) !== this.next) throw new RangeError('not the block asked for');
        return transactions.some(
          ({ status, trx }) => status === 'executed' && (typeof trx === 'string' ? trx : trx.id) === this.id,
        );
      },
    );
    if (isInBlock) return this.next;
    this.next++;
    return undefined;
  }

  private async byStatus(): Promise<number | undefined> {
    const found = await this.view.ask(
      'get_transaction_status',
      { id: this.id },
      ({ state, block_number }: { state?: string; block_number: number }) => {
        if (!state) throw new RangeError('not a status');
        return ['IN_BLOCK', 'IRREVERSIBLE'].includes(state) ? parseInteger(block_number) : undefined;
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
 * @param first The earliest block that can contain the transaction.
 * @param lost Builds the error for a transaction that may or may not have run.
 */
export async function confirm(
  view: ChainView,
  id: string,
  first: number,
  wait: Wait,
  lost: (reason: string) => Error,
): Promise<Confirmation> {
  if (wait === 'none') return UNCONFIRMED;
  const search = new TransactionSearch(view, id, first);
  const find = async (): Promise<number | null> => {
    for (const deadline = Date.now() + BLOCK_WAIT_MS; Date.now() < deadline;) {
      const found = await search.step();
      if (found !== undefined) return found;
    }
    throw lost(
      `${view.node.title} accepted the transaction, but did not show it in a block within 30 seconds.`,
    );
  };

  const deadline = Date.now() + FINAL_WAIT_MS;
  let blockNumber = await find();
  while (blockNumber !== null && wait === 'final') {
    if (!(await untilIrreversible(view, blockNumber, deadline))) {
      throw lost(
        `The transaction was in block ${blockNumber}, but that block was not seen to become irreversible within 10 minutes.`,
      );
    }
    // A fork may have dropped the transaction, or moved it to a different block.
    search.next = first;
    const again = await find();
    if (again === blockNumber) return { confirmed: true, blockNumber, irreversible: true };
    blockNumber = again;
  }
  return blockNumber === null ? UNCONFIRMED : { confirmed: true, blockNumber, irreversible: false };
}
