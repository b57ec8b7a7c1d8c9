// A stranger chooses what a proposal names, so there is a limit on what one review may ask of a node.
import { NodeError } from '../antelope/errors.js';

export const MAX_REQUESTS = 400;
// Lookups stop earlier, so that the dry run can still be made.
const KEPT_FOR_DRY_RUNS = 30;
// ABIs stop earlier still, so that the signers' permissions can be read.
const MAX_ABIS = 200;

export class OverBudget extends NodeError {
  constructor() {
    super(`A review makes at most ${MAX_REQUESTS} requests to a node, and this one needs more.`);
  }
}

export class Budget {
  /** A request was left out, so something is unread. */
  isExceeded = false;
  private requests = 0;
  private abis = 0;

  constructor(private readonly most = MAX_REQUESTS) {}

  /** Counts one request to this endpoint, or throws if it may not be made. */
  spend(endpoint: string): void {
    const isLookup = endpoint !== 'compute_transaction' && endpoint !== 'get_info';
    const isAbi = endpoint === 'get_raw_abi';
    if (this.requests >= this.most - (isLookup ? KEPT_FOR_DRY_RUNS : 0) || (isAbi && this.abis >= MAX_ABIS)) {
      this.isExceeded = true;
      throw new OverBudget();
    }
    this.requests++;
    if (isAbi) this.abis++;
  }
}

/** Undefined if the budget did not allow the answer to be read. */
export function withinBudget<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error: unknown) => {
    if (error instanceof OverBudget) return undefined;
    throw error;
  });
}
