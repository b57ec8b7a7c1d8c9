// Passes its data to `set_finalizers`, which the wheel's eosio.bios is too old to call.
import { actionData } from '../../assembly/wire/host';

// @ts-expect-error: AssemblyScript allows a decorator here.
@external('env', 'set_finalizers')
declare function setFinalizers(format: u64, start: usize, size: u32): void;

export function apply(receiver: u64, code: u64, action: u64): void {
  if (code != receiver || action == 0) return;
  const input = actionData();
  const policy = input.fixed(input.remaining);
  setFinalizers(0, policy.start, policy.size);
}
