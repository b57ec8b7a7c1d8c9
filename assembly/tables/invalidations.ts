// Table `invals`, in the contract's own scope: account, last_invalidation_time.
import { INVALS } from '../names';
import { self } from '../wire/host';
import { Reader } from '../wire/reader';
import { Writer } from '../wire/writer';
import { Row } from './row';

const ROW_SIZE: u32 = 16;

/** 0 for an account that never invalidated. */
export function lastInvalidation(account: u64): u64 {
  const row = Row.find(INVALS, self(), account);
  if (!row) return 0;
  const reader = new Reader(row.readAtMost(ROW_SIZE));
  reader.skip(8);
  return reader.uint64();
}

export function setLastInvalidation(account: u64, time: u64): void {
  const output = Writer.ofSize(ROW_SIZE);
  output.uint64(account);
  output.uint64(time);

  const row = Row.find(INVALS, self(), account);
  if (row) row.update(output.target);
  else Row.store(INVALS, self(), account, account, output.target);
}
