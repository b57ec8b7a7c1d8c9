import { badInput } from '../antelope/errors.js';

// Each costs a request to the node.
const MAX_CONTRACTS = 1000;

/** Twice what chains allow a transaction. Reading stops here, before it gets slow. */
const MAX_PACKED_SIZE = 1024 * 1024;

export function checkPackedSize(size: number): void {
  if (size > MAX_PACKED_SIZE) {
    throw badInput('too_large', 'The actions come to more than 1 MiB, which no transaction can hold.');
  }
}

export function checkContracts({ size }: ReadonlySet<string>): void {
  if (size > MAX_CONTRACTS) {
    throw badInput('too_large', 'The file has data to read for more than 1,000 contracts.');
  }
}
