// Prepares actions that are to be signed elsewhere. The checks run once, however many of the results are used.
import type { Action, Transaction } from '@wharfkit/antelope';
import { buildTransaction } from '../chain/transaction.js';
import type { MsigContext } from '../msig/context.js';
import { preflight } from './preflight.js';
import { checkResources } from './resources/shortage.js';
import type { ResourceCheck } from './resources/shortage.js';
import { withPayer } from './send.js';
import type { PayerOption } from './send.js';
import type { SigningRequestWallet } from './signing-request.js';

// In seconds. It is just under the hour that chains allow.
const UNSIGNED_LIFETIME = 3540;

/** Actions that have passed the checks before signing. Use it at once, because it caches what it read from the chain. */
export interface Handover {
  resources(): Promise<ResourceCheck>;
  unsigned(): Promise<Transaction>;
  signingRequest(wallet?: SigningRequestWallet): Promise<string>;
}

export async function prepareHandover(
  context: MsigContext,
  actions: readonly Action[],
  options: PayerOption,
): Promise<Handover> {
  const paid = withPayer(options, actions, context);
  await preflight(context, paid);
  return {
    resources: () => checkResources(context, paid),
    unsigned: () => buildTransaction(context.view, paid, UNSIGNED_LIFETIME),
    async signingRequest(wallet) {
      // Loaded on use, so that the command starts without a compression library.
      const { signingRequest } = await import('./signing-request.js');
      return signingRequest(context, paid, wallet);
    },
  };
}
