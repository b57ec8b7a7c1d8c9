import { NOT_GRANTED } from '../errors';
import { Approvals } from '../tables/approvals';
import { check } from '../wire/check';
import { now, requireLevel } from '../wire/host';
import { Reader } from '../wire/reader';

/** Reads neither the transaction nor any permission, so that nothing can keep a signer from withdrawing. */
export function unapprove(input: Reader): void {
  const proposer = input.uint64();
  const name = input.uint64();
  const level = input.level();
  input.finish();

  requireLevel(level);
  const approvals = Approvals.open(proposer, name);
  check(approvals.provided.find(level) != null, NOT_GRANTED);

  approvals.withdraw(level, now());
}
