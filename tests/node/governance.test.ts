import { createHash } from 'node:crypto';
import { expect } from 'chai';
import { abiAction, authority, setCode, setContract, setPriv, updateAuth } from '../../harness/builders.js';
import { call } from '../../harness/chain.js';
import { MSIG, padWasm, TOKEN } from '../../harness/contracts.js';
import { systemContract } from '../../harness/node/tools.js';
import { SECOND } from '../../harness/world.js';
import { scenario } from '../support/scenario.js';
import { chain, node } from '../support/suite.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const codeHash = async (account_name) =>
  (await call(chain.provider, 'get_code_hash', { account_name })).code_hash;

// An unprivileged deployment is covered on both chains, in tests/contract/unprivileged.test.ts.
describe('governance', () => {
  scenario('15 of 21 signers replace a contract with one of 400 KB', async (world) => {
    const council = await world.setCouncil(21, 15);
    await world.push(updateAuth(world.token, authority(1, [world.multisig])));
    const wasm = padWasm(TOKEN.wasm, 400 * 1024);
    const proposal = await world.propose({ requested: council, actions: [setCode(world.token, wasm)] });
    await proposal.approve(...council.slice(0, 14));
    await world.refuses(() => proposal.exec(), 'transaction authorization failed');
    await world.push(proposal.approveAction(council[20], proposal.hash));
    await proposal.exec();
    expect(await codeHash(world.token)).to.equal(sha256(wasm));
  });

  scenario(
    'a proposal goes through eosio.wrap, to act for an account that did not approve',
    async (world) => {
      const [wrap] = await world.createAccounts(['wrap']);
      const contract = systemContract('eosio.wrap');
      await world.push(
        ...setContract(wrap, contract),
        setPriv(wrap),
        updateAuth(wrap, authority(1, [world.multisig])),
      );
      await (await world.approved({ name: 'first' })).exec();

      const data = { from: world.fund, to: world.dave, quantity: '4.0000 SYS', memo: 'recovered' };
      const inner = await world.draft({
        actions: [abiAction(TOKEN.abi, world.token, 'transfer', world.fund, data)],
      });
      const wrapped = { executer: world.multisig, trx: inner.fields.transaction };
      const proposal = await world.approved({
        actions: [abiAction(contract.abi, wrap, 'exec', [world.multisig, wrap], wrapped)],
      });
      await proposal.exec();
      // An older eosio.wrap sends a deferred transaction, and only Leap 4 still runs those.
      await chain.wait(1.5 * SECOND);
      const isDropped = !node.isLeap4 && Buffer.from(contract.wasm).includes('send_deferred');
      expect(await world.balance(world.dave)).to.equal(isDropped ? 0 : 4);
    },
  );

  scenario('the contract replaces its own code through a proposal, and goes on working', async (world) => {
    await world.push(updateAuth(world.contract, authority(1, [world.multisig])));
    const earlier = await world.approved({ name: 'earlier' });
    const wasm = padWasm(MSIG.wasm, 40_000);
    await (await world.approved({ actions: setContract(world.contract, { ...MSIG, wasm }) })).exec();
    expect(await codeHash(world.contract)).to.equal(sha256(wasm));
    await earlier.exec();
    expect(await world.balance()).to.equal(10);
  });
});
