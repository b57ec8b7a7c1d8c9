import { approve } from './actions/approve';
import { cancel } from './actions/cancel';
import { exec } from './actions/exec';
import { invalidate } from './actions/invalidate';
import { propose } from './actions/propose';
import { status } from './actions/status';
import { unapprove } from './actions/unapprove';
import { UNKNOWN_ACTION } from './errors';
import { APPROVE, CANCEL, EXEC, INVALIDATE, PROPOSE, STATUS, UNAPPROVE } from './names';
import { fail } from './wire/check';
import { actionData } from './wire/host';

export function apply(receiver: u64, code: u64, action: u64): void {
  // Ignore notifications. They carry a different contract's action, with the authorizations given to that action.
  if (code != receiver) return;

  const input = actionData();
  if (action == APPROVE) approve(input);
  else if (action == PROPOSE) propose(input);
  else if (action == EXEC) exec(input);
  else if (action == UNAPPROVE) unapprove(input);
  else if (action == CANCEL) cancel(input);
  else if (action == INVALIDATE) invalidate(input);
  else if (action == STATUS) status(input);
  else fail(UNKNOWN_ACTION);
}
