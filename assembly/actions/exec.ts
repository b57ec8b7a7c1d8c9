import { TOO_EARLY, TRANSACTION_EXPIRED, UNAUTHORIZED } from '../errors';
import { EXPIRED, READY, WAITING } from '../names';
import { Quorum } from '../quorum';
import { Approvals } from '../tables/approvals';
import { Proposal } from '../tables/proposals';
import { check } from '../wire/check';
import { requireAccount } from '../wire/host';
import { Reader } from '../wire/reader';

export function exec(input: Reader): void {
  const proposer = input.uint64();
  const name = input.uint64();
  const executer = input.uint64();
  input.finish();

  requireAccount(executer);
  const proposal = Proposal.open(proposer, name);
  const approvals = Approvals.open(proposer, name);
  const transaction = proposal.transaction();
  const state = new Quorum(transaction, approvals.provided).state;
  check(state != EXPIRED, TRANSACTION_EXPIRED);
  check(state != WAITING, TOO_EARLY);
  check(state == READY, UNAUTHORIZED);

  proposal.erase();
  approvals.erase();
  transaction.sendActions();
}
