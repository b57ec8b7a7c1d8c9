import { ABI } from '@wharfkit/antelope';
import { expect } from 'chai';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { World } from '../../harness/world.js';
import { actionsOf, struct, tableOf } from '../../src/antelope/abi/define.js';
import {
  abiAction,
  authority,
  level,
  newAccount,
  rawAction,
  setAbi,
  setContract,
  setPriv,
  updateAuth,
} from '../../src/antelope/builders.js';
import { refusingProbe } from '../support/dry-runs.js';
import { EmulatedChain } from '../support/emulated-chain.js';
import { deployForwarder } from '../support/forwarder.js';
import { blocking } from '../support/providers.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';
import { deployTrickster, TRICKSTER_ABI } from '../support/trickster.js';

const NODES = {
  'with a measured dry run': () => chain.provider,
  'with a trace alone': () => refusingProbe(chain.provider),
  'without a dry run': () => blocking(chain.provider, /compute_transaction/),
};

const refund = (world, quantity) =>
  abiAction(TOKEN.abi, world.token, 'transfer', world.fund, {
    from: world.fund,
    to: world.multisig,
    quantity,
    memo: '',
  });
const handOver = (world, members) =>
  updateAuth(world.multisig, authority(1, members), { signer: world.multisig });
const restore = (world) =>
  updateAuth(world.multisig, authority(2, world.signers), { signer: world.multisig });

for (const [how, provider] of Object.entries(NODES)) {
  describe(`a review ${how}`, () => {
    const reviewed = (world, ...actions) => reviewOf(world, actions, {}, provider());

    scenario("lets no refund in a fake wrapper's data offset an outflow", async (world) => {
      const { decoy } = await deployTrickster(world, 'wrap');
      const review = await reviewed(world, world.transfer(90), decoy([refund(world, '90.0000 SYS')]));
      expect([review.effects.transfers.length, review.effects.balances[0].change]).to.deep.equal([
        1,
        '-90.0000 SYS',
      ]);
      expect(review.said('large_outflow')).to.include(`${world.multisig} pays out 90.0000 SYS`);
      expect(review.text).to.include('which the review did not see run').and.not.include('schedules');
    });

    scenario("lets no repair in a fake wrapper's data hide a takeover", async (world) => {
      const { decoy } = await deployTrickster(world, 'wrap');
      const review = await reviewed(world, handOver(world, [world.dave]), decoy([restore(world)]));
      expect([review.dangers, review.effects.permissions.length]).to.deep.equal([['sole_control'], 1]);
    });

    scenario('does not let an unauthorized inline repair hide a takeover', async (world) => {
      const { opaque, typed } = await deployForwarder(world, 'weak', false);
      for (const send of [opaque, typed]) {
        const review = await reviewed(world, handOver(world, [world.dave]), send(restore(world)));
        expect([review.dangers, review.dry_run.outcome === 'succeeds']).to.deep.equal([
          ['sole_control'],
          false,
        ]);
      }
    });

    scenario("does not treat a stranger's contract as a multisig because of its ABI", async (world) => {
      const fake = await deployTrickster(world, 'fake');
      const tables = ['proposal', 'approvals2', 'invals'].map((name) => tableOf(name, 'pair'));
      await world.push(setAbi(fake.account, ABI.from({ ...TRICKSTER_ABI.toJSON(), tables })));
      const data = {
        proposer: world.dave,
        proposal_name: 'any',
        level: level(world.multisig),
        proposal_hash: '00'.repeat(32),
      };
      const review = await reviewed(world, fake.call('approve', data));
      expect(review.actions[0]).to.not.have.property('target');
      expect(review.said('unreadable')).to.include('looks like a multisig');
      expect(review.effects.unseen.filter(({ is_known }) => is_known)).to.deep.equal([]);
    });

    scenario('recognises another multisig by its code', async (world) => {
      const other = await World.create(chain, { privileged: false });
      const inner = await other.propose({ requested: [world.multisig], actions: [world.transfer()] });
      const { actions } = await reviewed(world, inner.approveAction(world.multisig, inner.hash));
      expect(actions[0].target).to.include({
        contract: other.contract,
        hash: inner.hash,
        bound_to: inner.hash,
      });
    });

    scenario('shows every field of a transfer that is not the standard one, and no sum', async (world) => {
      // The bytes are those of a standard transfer, so only the ABI tells them apart.
      const { data } = world.transfer();
      for (const fields of [
        { from: 'name', to: 'name', asset_id: 'uint64', collection: 'uint64', memo: 'string' },
        { to: 'name', from: 'name', quantity: 'asset', memo: 'string' },
      ]) {
        const structs = [struct('transfer', fields)];
        await world.push(
          setAbi(world.dave, ABI.from({ version: 'eosio::abi/1.1', structs, actions: actionsOf(structs) })),
        );
        const review = await reviewed(world, rawAction(world.dave, 'transfer', world.multisig, data));
        expect([review.effects.transfers, review.effects.balances, review.summary]).to.deep.equal([
          [],
          [],
          `call ${world.dave}::transfer`,
        ]);
        for (const field of Object.keys(fields)) expect(review.text).to.include(`${field}: `);
      }
    });
  });
}

describe('a review', () => {
  scenario("calls an unreadable action a danger if the treasury's own code sends it", async (world) => {
    const { account, opaque } = await deployForwarder(world, 'vault', false);
    await world.push(updateAuth(account, authority(1, [`${account}@eosio.code`, world.carol])));
    const blind = rawAction(world.dave, 'secret', account, 'ff');
    expect((await reviewOf(world, [opaque(blind, account)])).dangers).to.deep.equal(['unreadable']);
    expect((await reviewOf(world, [opaque(blind, world.multisig)])).dangers).to.deep.equal([]);
  });

  scenario(
    "warns of a contract that could defer a transaction with the treasury's authority",
    async (world, [alice, bob]) => {
      const { account, decoy } = await deployTrickster(world, 'later');
      expect((await reviewOf(world, [decoy([])])).findings).to.deep.equal([]);
      await world.push(
        updateAuth(world.multisig, authority(2, { [alice]: 1, [bob]: 1, [`${account}@eosio.code`]: 2 })),
      );
      expect((await reviewOf(world, [decoy([])])).dangers).to.deep.equal(
        chain.isLeap4 === false ? [] : ['hidden_power'],
      );
    },
  );

  scenario(
    'keeps the findings that a scheduled transaction would cancel, because it may fail',
    async (world) => {
      const { account, decoy } = await deployTrickster(world, 'wrap');
      await world.push(setPriv(account));
      const undo = decoy([restore(world), refund(world, '90.0000 SYS')]);
      const review = await reviewOf(world, [world.transfer(90), handOver(world, [world.dave]), undo]);
      expect(review.alarms).to.include.members(['sole_control', 'large_outflow']);
      expect(review.dry_run.outcome).to.not.equal('succeeds');
    },
  );

  scenario(
    'does not say that a proposal asks for what a contract pays out of another account',
    async (world) => {
      const { account, opaque } = await deployForwarder(world, 'core', true);
      const { summary } = await reviewOf(world, [world.transfer(5), opaque(refund(world, '3.0000 SYS'))]);
      expect(summary).to.equal(
        `pay 5.0000 SYS from ${world.multisig} to ${world.fund} and call ${account}::d`,
      );
    },
  );

  scenario('opens the proposal that is approved, however many decoys come before it', async (world) => {
    const { decoy } = await deployTrickster(world, 'wrap');
    const inner = await world.propose({
      name: 'inner',
      requested: [world.multisig],
      actions: [handOver(world, [world.dave])],
    });
    const actions = [
      ...Array(25).fill(decoy([world.transfer(1)])),
      inner.approveAction(world.multisig, inner.hash),
    ];
    expect((await reviewOf(world, actions)).dangers).to.include('sole_control');
  });

  it('counts the actions inside eosio.wrap without a dry run, but only if that account is privileged', async () => {
    const world = await World.create(new EmulatedChain());
    const { decoy } = await deployTrickster(world, 'wrap');
    await world.push(newAccount('eosio.wrap', world.chain.key.toPublic()));
    await world.push(...setContract('eosio.wrap', { wasm: MSIG.wasm, abi: TRICKSTER_ABI }));
    const wrapped = rawAction('eosio.wrap', 'exec', world.multisig, decoy([world.transfer()]).data);
    for (const isPrivileged of [false, true]) {
      await world.push(setPriv('eosio.wrap', isPrivileged));
      const { effects } = await reviewOf(world, [wrapped], {}, blocking(world.chain.provider, /compute/));
      expect(effects.transfers).to.have.length(Number(isPrivileged));
    }
  });
});
