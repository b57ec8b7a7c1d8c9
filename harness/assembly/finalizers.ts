// Passes its data to `set_finalizers`, which the wheel's eosio.bios is too old to call.
import { actionData } from '../../assembly/wire/host';

import { set_finalizers } from './env';

export function apply(receiver: u64, code: u64, action: u64): void {
  if (code != receiver || action == 0) return;
  const input = actionData();
  const policy = input.fixed(input.remaining);
  set_finalizers(0, policy.start, policy.size);
}
