import { badInput } from '../antelope/errors.js';

// Each contract costs a request to the node.
const MAX_CONTRACTS = 1000;

/** Twice the usual limit on a transaction's size. Reading stops at this size so that it never becomes slow. */
const MAX_PACKED_SIZE = 1024 * 1024;

export function checkPackedSize(size: number): void {
  if (size > MAX_PACKED_SIZE) {
    throw badInput('too_large', 'The actions take more than 1 MiB, which is too large for a transaction.');
  }
}

export function checkContracts({ size }: ReadonlySet<string>): void {
  if (size > MAX_CONTRACTS) {
    throw badInput('too_large', 'The file needs the ABIs of more than 1,000 contracts, which is the limit.');
  }
}
