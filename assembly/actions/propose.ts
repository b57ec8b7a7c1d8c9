import * as errors from '../errors';
import { suffices } from '../quorum';
import { ApprovalList } from '../tables/approval-list';
import { Approvals } from '../tables/approvals';
import { Proposal } from '../tables/proposals';
import { Bytes } from '../wire/bytes';
import { check } from '../wire/check';
import { now, requireAccount } from '../wire/host';
import { LEVEL_SIZE } from '../wire/level';
import { LevelSet } from '../wire/level-set';
import { Reader } from '../wire/reader';
import { isExpired, Transaction } from '../wire/transaction';
import { isUtf8 } from '../wire/utf8';

const MAX_LEVELS: u32 = 1000;
const MAX_DESCRIPTION_SIZE: u32 = 4096;

export function propose(input: Reader): void {
  const proposer = input.uint64();
  const name = input.uint64();
  const levels = input.array(LEVEL_SIZE);
  const transaction = new Transaction(input);
  const description = input.hasMore ? input.bytes() : Bytes.allocate(0);
  input.finish();

  requireAccount(proposer);
  check(!Proposal.exists(proposer, name), errors.NAME_TAKEN);
  checkCanRun(transaction);
  check(description.size <= MAX_DESCRIPTION_SIZE, errors.DESCRIPTION_TOO_LONG);
  check(isUtf8(description), errors.DESCRIPTION_NOT_UTF8);
  const requested = distinctLevels(levels);
  check(suffices(transaction, requested, requested.length), errors.UNAUTHORIZED);

  Approvals.create(proposer, name, requested);
  Proposal.create(proposer, name, transaction, description);
}

function checkCanRun(transaction: Transaction): void {
  const header = transaction.header;
  const time = now();
  check(!isExpired(header.expiration, time), errors.TRANSACTION_EXPIRED);
  check(transaction.contextFreeActionCount == 0, errors.CONTEXT_FREE_ACTIONS);
  check(transaction.actionCount != 0, errors.NO_ACTIONS);
  check(transaction.allActionsDeclareAuthorization, errors.NO_AUTHORIZATION);
  check(transaction.extensionCount == 0, errors.EXTENSIONS);
  check(!isExpired(header.expiration, time + header.delay), errors.DELAY_TOO_LONG);
}

function distinctLevels(levels: Bytes): ApprovalList {
  const count = levels.size / LEVEL_SIZE;
  check(count <= MAX_LEVELS, errors.TOO_MANY_LEVELS);

  const requested = ApprovalList.withCapacity(count);
  const seen = new LevelSet(count);
  const reader = new Reader(levels);
  while (reader.hasMore) {
    const level = reader.level();
    // The host's authority check would treat an empty permission as every permission of the account.
    check(level.permission != 0, errors.EMPTY_PERMISSION);
    if (seen.add(level)) requested.insertByTime(level, 0);
  }
  return requested;
}
