import { NOT_EXPIRED } from '../errors';
import { Approvals } from '../tables/approvals';
import { Proposal } from '../tables/proposals';
import { check } from '../wire/check';
import { now, requireAccount } from '../wire/host';
import { Reader } from '../wire/reader';
import { isExpired } from '../wire/transaction';

export function cancel(input: Reader): void {
  const proposer = input.uint64();
  const name = input.uint64();
  const canceler = input.uint64();
  input.finish();

  requireAccount(canceler);
  const proposal = Proposal.open(proposer, name);
  check(canceler == proposer || isExpired(proposal.expiration(), now()), NOT_EXPIRED);

  proposal.erase();
  Approvals.discard(proposer, name);
}
