// An older eosio.msig does not count a proposal's delay from its approvals. It delays the transaction that `exec` schedules.
import { dropsDeferred } from '../chain/deferral.js';
import type { Store } from './store.js';

export interface LateDelay {
  startsAtExec: boolean;
  warnings: string[];
}

export async function lateDelayOf(store: Store, delay: number): Promise<LateDelay> {
  const startsAtExec = delay > 0 && (await store.defers());
  // Where the chain runs no deferred transactions, the proposal is already reported as unable to run.
  if (!startsAtExec || (await dropsDeferred(store.view))) return { startsAtExec, warnings: [] };
  const warning = `${store.contract} is an older contract that starts the delay only at exec. Anyone can execute the proposal as soon as it has enough approvals. Once someone has executed it, withdrawing an approval or changing the signers no longer stops it.`;
  return { startsAtExec, warnings: [warning] };
}
