// The one rule: which approvals count, and from when. Nothing here is stored.
import { CONTEXT_FREE_ACTIONS } from './errors';
import { EXPIRED, PENDING, READY, WAITING } from './names';
import { Approval, ApprovalList } from './tables/approval-list';
import { lastInvalidation } from './tables/invalidations';
import { check } from './wire/check';
import { chainAuthorizes, now } from './wire/host';
import { isExpired, Transaction } from './wire/transaction';

const MILLISECOND: u64 = 1000;

/** The time to record for an approval or an invalidation. It orders those that share a block. */
export function stamp(actor: u64): u64 {
  return max(now(), lastInvalidation(actor) + MILLISECOND);
}

export function counts(approval: Approval): bool {
  return approval.time > lastInvalidation(approval.actor);
}

/** Whether the list's first `count` levels authorize the transaction. With none, no delay ever began. */
export function suffices(transaction: Transaction, approvals: ApprovalList, count: u32): bool {
  return count != 0 && chainAuthorizes(transaction.packed, approvals.packLevels(count));
}

/** Where a proposal stands at this moment. */
export class Quorum {
  /** The approvals that count, oldest first. */
  readonly counting: ApprovalList;
  readonly state: u64;
  /** How many of the counting approvals have waited out the delay. */
  private matured: u32 = 0;

  constructor(
    private readonly transaction: Transaction,
    provided: ApprovalList,
  ) {
    const time = now();
    const delay = transaction.header.delay;
    const counting = ApprovalList.withCapacity(provided.length);
    this.counting = counting;
    for (let i: u32 = 0; i < provided.length; i++) {
      const approval = provided.at(i);
      if (!counts(approval)) continue;
      counting.insertByTime(approval, approval.time);
      // A stamp can lie just ahead of the block's time, which must not delay an undelayed proposal.
      if (delay == 0 || approval.time + delay <= time) this.matured++;
    }
    this.state = this.judge(time);
  }

  /** The time of the approval that completed the quorum, plus the delay. 0 unless waiting or ready. */
  earliestExecTime(): u64 {
    if (this.state != READY && this.state != WAITING) return 0;

    // Bisect between a number of approvals that is known to fall short and one that is known to suffice.
    let tooFew = this.state == READY ? 0 : this.matured;
    let enough = this.state == READY ? this.matured : this.counting.length;
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) / 2;
      if (suffices(this.transaction, this.counting, middle)) enough = middle;
      else tooFew = middle;
    }
    return this.counting.at(enough - 1).time + this.transaction.header.delay;
  }

  private judge(time: u64): u64 {
    const transaction = this.transaction;
    if (isExpired(transaction.header.expiration, time)) return EXPIRED;
    // The first eosio.msig stored these. They cannot be sent, and to skip them would run half a transaction.
    check(transaction.contextFreeActionCount == 0, CONTEXT_FREE_ACTIONS);
    if (suffices(transaction, this.counting, this.matured)) return READY;
    return suffices(transaction, this.counting, this.counting.length) ? WAITING : PENDING;
  }
}
