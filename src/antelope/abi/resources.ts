// The actions of eosio.system that buy RAM, and that rent CPU and NET. Vaulta's core.vaulta has the same ones.
import { ABI } from '@wharfkit/antelope';
import { actionsOf, struct } from './define.js';

const accounts = { payer: 'name', receiver: 'name' };

const actions = [
  struct('buyram', { ...accounts, quant: 'asset' }),
  struct('buyrambytes', { ...accounts, bytes: 'uint32' }),
  struct('powerup', {
    ...accounts,
    days: 'uint32',
    net_frac: 'int64',
    cpu_frac: 'int64',
    max_payment: 'asset',
  }),
];

export const RESOURCES_ABI: ABI = ABI.from({
  version: 'eosio::abi/1.1',
  structs: actions,
  actions: actionsOf(actions),
});
