import { Quorum } from '../quorum';
import { ApprovalList } from '../tables/approval-list';
import { Approvals } from '../tables/approvals';
import { Proposal } from '../tables/proposals';
import { HASH_SIZE, returnValue, writeHash } from '../wire/host';
import { LevelSet } from '../wire/level-set';
import { Reader } from '../wire/reader';
import { Writer } from '../wire/writer';

const MAX_STATUS_SIZE: u32 = 8 + HASH_SIZE + 4 + 9 + 3 * 4;

export function status(input: Reader): void {
  const proposer = input.uint64();
  const name = input.uint64();
  input.finish();

  const proposal = Proposal.open(proposer, name);
  const approvals = Approvals.open(proposer, name);
  const transaction = proposal.transaction();
  const quorum = new Quorum(transaction, approvals.provided);

  const output = Writer.ofSize(MAX_STATUS_SIZE);
  output.uint64(quorum.state);
  writeHash(output, proposal.packedTransaction());
  output.uint32(transaction.header.expiration);
  output.optionalTime(quorum.earliestExecTime());
  // The three counts are approved, invalidated and outstanding. eosio.msig could list a permission twice, so each
  // permission is counted only in the first list that contains it.
  const seen = new LevelSet(approvals.provided.length + approvals.requested.length);
  output.uint32(countNew(seen, quorum.counting));
  output.uint32(countNew(seen, approvals.provided));
  output.uint32(countNew(seen, approvals.requested));
  returnValue(output.written);
}

function countNew(seen: LevelSet, approvals: ApprovalList): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < approvals.length; i++) {
    if (seen.add(approvals.at(i))) count++;
  }
  return count;
}
