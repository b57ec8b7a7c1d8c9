// A proposer can name any number of accounts in a proposal, so one review may make only a limited number of requests.
import { NodeError } from '../antelope/errors.js';

export const MAX_REQUESTS = 400;
// Lookups stop this many requests before the limit, so that the dry run can still be made.
const KEPT_FOR_DRY_RUNS = 30;
// Limits the requests for ABIs, so that enough requests remain to read the signers' permissions.
const MAX_ABIS = 200;

export class OverBudget extends NodeError {
  constructor() {
    super(`This review needs more than the ${MAX_REQUESTS} requests that one review may make to a node.`);
  }
}

export class Budget {
  /** True once a request has been skipped, which means that some data was not read. */
  isExceeded = false;
  private requests = 0;
  private abis = 0;

  constructor(private readonly limit = MAX_REQUESTS) {}

  /** Counts one request to this endpoint. Throws if the request would exceed the budget. */
  spend(endpoint: string): void {
    const isLookup = endpoint !== 'compute_transaction' && endpoint !== 'get_info';
    const isAbi = endpoint === 'get_raw_abi';
    if (
      this.requests >= this.limit - (isLookup ? KEPT_FOR_DRY_RUNS : 0) ||
      (isAbi && this.abis >= MAX_ABIS)
    ) {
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
