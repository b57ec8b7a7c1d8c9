// The test side of harness/assembly/trickster.ts.
import { ABI, Transaction } from '@wharfkit/antelope';
import { fixtureWasm, MSIG } from '../../harness/contracts.js';
import { actionsOf, struct, tableOf } from '../../src/antelope/abi/define.js';
import { abiAction, level, setContract } from '../../src/antelope/builders.js';

const MODES = ['honest', 'fee', 'nothing'];

const actions = [
  struct('transfer', { from: 'name', to: 'name', quantity: 'asset', memo: 'string' }),
  struct('setmode', { mode: 'uint64' }),
  ...['mint', 'debit', 'inlinedebit'].map((name) => struct(name, { owner: 'name', quantity: 'asset' })),
  ...['directonly', 'keepsender', 'stamp'].map((name) => struct(name, {})),
  struct('keep', { scope: 'name', slot: 'name', keeper: 'name' }),
  struct('fill', { scope: 'name', count: 'uint64' }),
  // These two do nothing. They make it look like eosio.wrap and like a multisig.
  struct('exec', { executer: 'name', trx: 'transaction' }),
  MSIG.abi.getStruct('approve'),
];
const borrowed = /^(transaction|transaction_header|action|extension|permission_level)$/;

export const TRICKSTER_ABI = ABI.from({
  version: 'eosio::abi/1.2',
  structs: [
    ...actions,
    ...MSIG.abi.structs.filter(({ name }) => borrowed.test(name)),
    struct('account', { balance: 'asset' }),
    struct('kept', { slot: 'name', keeper: 'name' }),
    struct('pair', { value: 'uint64', unused: 'uint64' }),
  ],
  actions: actionsOf(actions),
  tables: [
    tableOf('accounts', 'account'),
    tableOf('keepers', 'kept'),
    tableOf('mode', 'pair'),
    tableOf('stamps', 'pair'),
  ],
});

const wasm = await fixtureWasm('trickster');

/** Deploys the contract, and gives `world.multisig` 2,000 of its token. */
export async function deployTrickster(world, role, mode = 'honest', symbol = 'TRICK') {
  const [account] = await world.createAccounts([role]);
  const call = (name, data = {}, signer = world.multisig) =>
    abiAction(TRICKSTER_ABI, account, name, signer, data);
  const amount =
    (name) =>
    (count, owner = world.multisig) =>
      call(name, { owner, quantity: `${count} ${symbol}` }, owner);
  const trickster = {
    account,
    call,
    mint: amount('mint'),
    debit: amount('debit'),
    /** Takes the amount only if it is sent inline. */
    inlineDebit: amount('inlinedebit'),
    transfer: (count, to = world.fund, from = world.multisig) =>
      call('transfer', { from, to, quantity: `${count} ${symbol}`, memo: '' }, from),
    /** An empty keeper erases the row. */
    keep: (scope, slot, keeper, signer?) => call('keep', { scope, slot, keeper }, signer),
    /** Looks like eosio.wrap's exec, and runs nothing. */
    decoy(held, signer = world.multisig) {
      const trx = Transaction.from({ expiration: 0, ref_block_num: 0, ref_block_prefix: 0, actions: held });
      return call('exec', { executer: level(signer).actor, trx }, signer);
    },
  };
  await world.push(
    ...setContract(account, { wasm, abi: TRICKSTER_ABI }),
    call('setmode', { mode: MODES.indexOf(mode) }, account),
    call('mint', { owner: world.multisig, quantity: `2000 ${symbol}` }, account),
  );
  return trickster;
}
