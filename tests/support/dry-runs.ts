// Providers that watch or refuse dry runs.
import { PackedTransaction } from '@wharfkit/antelope';
import { systemData } from '../../src/antelope/abi/system.js';
import { edited, refusalOf } from './providers.js';

const transactionIn = (params) => PackedTransaction.from(params.transaction).getTransaction();

/** `edit` gets each dry run's transaction, and may answer instead of the node. `runs` lists the transactions. */
export function watchingDryRuns(provider, edit = () => undefined) {
  const runs = [];
  const watching = edited(provider, (name, params, ask) => {
    if (name !== 'compute_transaction') return undefined;
    runs.push(transactionIn(params));
    return edit(runs.at(-1), ask);
  });
  return { ...watching, runs };
}

/** Refuses every dry run that sets code, like a chain where ordinary accounts may not deploy contracts. */
export const refusingProbe = (provider) =>
  watchingDryRuns(provider, ({ actions }) =>
    actions.some((action) => systemData('setcode', action))
      ? refusalOf('eosio_assert_message_exception', 'You are not authorised to set code')
      : undefined,
  );
