// Decides which approvals count, and when a proposal can be executed. The result is computed on every call.
import { CONTEXT_FREE_ACTIONS } from './errors';
import { EXPIRED, PENDING, READY, WAITING } from './names';
import { Approval, ApprovalList } from './tables/approval-list';
import { lastInvalidation } from './tables/invalidations';
import { check } from './wire/check';
import { chainAuthorizes, now } from './wire/host';
import { isExpired, Transaction } from './wire/transaction';

const MILLISECOND: u64 = 1000;

/** The time to record for an approval or invalidation. It is after the account's last invalidation, even in one block. */
export function stamp(actor: u64): u64 {
  return max(now(), lastInvalidation(actor) + MILLISECOND);
}

export function counts(approval: Approval): bool {
  return approval.time > lastInvalidation(approval.actor);
}

/** Whether the first `count` approvals authorize the transaction. Zero never do, because an approval starts the delay. */
export function suffices(transaction: Transaction, approvals: ApprovalList, count: u32): bool {
  return count != 0 && chainAuthorizes(transaction.packed, approvals.packLevels(count));
}

/** A proposal's current state. */
export class Quorum {
  /** The approvals that count, oldest first. */
  readonly counting: ApprovalList;
  readonly state: u64;
  /** How many of the counting approvals are at least as old as the delay. */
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
      // A recorded time can be slightly after the block's time. That must not hold up a proposal with no delay.
      if (delay == 0 || approval.time + delay <= time) this.matured++;
    }
    this.state = this.judge(time);
  }

  /** The time of the approval that reached the threshold, plus the delay. 0 unless the state is waiting or ready. */
  earliestExecTime(): u64 {
    if (this.state != READY && this.state != WAITING) return 0;

    // Binary search between a number of approvals that is known to be too few and a number that is known to be enough.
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
    // The first eosio.msig stored context-free actions. They cannot be sent, and skipping them would run only part of
    // the transaction.
    check(transaction.contextFreeActionCount == 0, CONTEXT_FREE_ACTIONS);
    if (suffices(transaction, this.counting, this.matured)) return READY;
    return suffices(transaction, this.counting, this.counting.length) ? WAITING : PENDING;
  }
}
