import { NOT_REQUESTED, TRANSACTION_EXPIRED } from '../errors';
import { counts, Quorum, stamp } from '../quorum';
import { Approvals } from '../tables/approvals';
import { Proposal } from '../tables/proposals';
import { check } from '../wire/check';
import { HASH_SIZE, now, requireHash, requireLevel } from '../wire/host';
import { Reader } from '../wire/reader';
import { isExpired } from '../wire/transaction';

export function approve(input: Reader): void {
  const proposer = input.uint64();
  const name = input.uint64();
  const level = input.level();
  const hash = input.hasMore ? input.fixed(HASH_SIZE) : null;
  input.finish();

  requireLevel(level);
  const proposal = Proposal.open(proposer, name);
  if (hash) requireHash(proposal.packedTransaction(), hash);
  const approvals = Approvals.open(proposer, name);
  const header = proposal.header();
  check(!isExpired(header.expiration, now()), TRANSACTION_EXPIRED);
  const earlier = approvals.provided.find(level);
  check(earlier ? !counts(earlier) : approvals.requested.find(level) != null, NOT_REQUESTED);

  approvals.provide(level, stamp(level.actor));
  if (header.delay != 0) {
    // This column is only for block explorers. The contract never decides anything from it.
    const quorum = new Quorum(proposal.transaction(), Approvals.open(proposer, name).provided);
    proposal.setEarliestExecTime(quorum.earliestExecTime());
  }
}
