// Deploys the contract in demo-contract/. It takes a balance without any transfer showing in the actions or the trace.
import { ABI, Bytes } from '@wharfkit/antelope';
import type { Action, PublicKeyType } from '@wharfkit/antelope';
import { abiAction, actionsOf, newAccount, setContract, struct, tableOf } from '../internal.js';
import { SAVINGS_WASM } from './savings-wasm.js';

const SAVINGS = 'savings';

const actions = [struct('open', { owner: 'name' }), struct('claim', { owner: 'name' })];
const abi = ABI.from({
  version: 'eosio::abi/1.1',
  structs: [
    ...actions,
    struct('account', { balance: 'asset' }),
    struct('saver', { owner: 'name', pay_to: 'name' }),
  ],
  actions: actionsOf(actions),
  tables: [tableOf('accounts', 'account'), tableOf('savers', 'saver')],
});

const call = (name: string): Action => abiAction(abi, SAVINGS, name, 'multisig', { owner: 'multisig' });

export const CLAIM = {
  name: 'interest',
  description: 'Claim the interest on our savings',
  actions: [call('claim')],
};

/** Transactions, to be pushed in order. `multisig` gets 5,000 SAVE. */
export function savingsTransactions(key: PublicKeyType): Action[][] {
  const wasm = Bytes.from(SAVINGS_WASM).array;
  return [[newAccount(SAVINGS, key)], [...setContract(SAVINGS, { wasm, abi }), call('open')]];
}
