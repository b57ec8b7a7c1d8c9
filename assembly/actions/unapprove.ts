import { NOT_GRANTED, REASON_NOT_UTF8, REASON_TOO_LONG } from '../errors';
import { Approvals } from '../tables/approvals';
import { check } from '../wire/check';
import { now, requireLevel } from '../wire/host';
import { Reader } from '../wire/reader';
import { isUtf8 } from '../wire/utf8';

const MAX_REASON_SIZE: u32 = 256;

/** Reads neither the transaction nor any account's permissions, so that nothing can stop a signer from withdrawing. */
export function unapprove(input: Reader): void {
  const proposer = input.uint64();
  const name = input.uint64();
  const level = input.level();
  const reason = input.hasMore ? input.bytes() : null;
  input.finish();

  requireLevel(level);
  if (reason) {
    check(reason.size <= MAX_REASON_SIZE, REASON_TOO_LONG);
    check(isUtf8(reason), REASON_NOT_UTF8);
  }
  const approvals = Approvals.open(proposer, name);
  // With a reason, this is a decline. A requested permission can decline without having approved.
  const declines = reason != null && approvals.requested.find(level) != null;
  check(declines || approvals.provided.find(level) != null, NOT_GRANTED);

  approvals.withdraw(level, now());
}
