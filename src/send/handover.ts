// Prepares actions that are to be signed elsewhere. The checks run once, however many of the results are used.
import type { Action, Transaction } from '@wharfkit/antelope';
import { buildTransaction } from '../chain/transaction.js';
import type { Target } from '../msig/target.js';
import { preflight } from './preflight.js';
import { checkResources } from './resources/shortage.js';
import type { ResourceCheck } from './resources/shortage.js';
import { paidBy } from './send.js';
import type { PayerOption } from './send.js';
import type { LinkWallet } from './signing-request.js';

// In seconds. It is just under the hour that chains allow.
const UNSIGNED_LIFETIME = 3540;

/** Actions that have passed the checks before signing. Use it at once, because it caches what it read from the chain. */
export interface Handover {
  resources(): Promise<ResourceCheck>;
  unsigned(): Promise<Transaction>;
  signingRequest(wallet?: LinkWallet): Promise<string>;
}

export async function prepareHandover(
  target: Target,
  actions: readonly Action[],
  options: PayerOption,
): Promise<Handover> {
  const paid = paidBy(options, actions, target);
  await preflight(target, paid);
  return {
    resources: () => checkResources(target, paid),
    unsigned: () => buildTransaction(target.view, paid, UNSIGNED_LIFETIME),
    async signingRequest(wallet) {
      // Loaded on use, so that the command starts without a compression library.
      const { signingRequest } = await import('./signing-request.js');
      return signingRequest(target, paid, wallet);
    },
  };
}
