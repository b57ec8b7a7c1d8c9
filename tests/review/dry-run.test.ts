import { ABI } from '@wharfkit/antelope';
import { expect } from 'chai';
import { deleteAuth } from '../../harness/builders.js';
import { Refusal } from '../../harness/chain.js';
import { TOKEN } from '../../harness/contracts.js';
import { World } from '../../harness/world.js';
import { actionsOf, struct } from '../../src/antelope/abi/define.js';
import { SYSTEM_ABI } from '../../src/antelope/abi/system.js';
import {
  abiAction,
  authority,
  linkAuth,
  newAccount,
  rawAction,
  setAbi,
  setPriv,
  updateAuth,
} from '../../src/antelope/builders.js';
import { EmulatedChain } from '../support/emulated-chain.js';
import { deployForwarder } from '../support/forwarder.js';
import { blocking } from '../support/providers.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

/** Reviews the actions, and then executes them to compare the two outcomes. */
async function outcomes(world, actions, draft?) {
  const review = await reviewOf(world, actions, draft);
  const ran = await review.run().then(
    () => 'succeeds',
    (error) => (error instanceof Refusal ? 'fails' : Promise.reject(error)),
  );
  return { said: review.dry_run.outcome, ran, reason: review.dry_run.reason };
}

describe("a review's dry run", () => {
  const granting = (world, contract, weight = 2) =>
    updateAuth(
      world.multisig,
      authority(2, { [world.signers[0]]: 1, [world.signers[1]]: 1, [`${contract}@eosio.code`]: weight }),
    );

  scenario('fails if a called contract does not have the eosio.code permission', async (world) => {
    const { account, opaque } = await deployForwarder(world, 'pay', false);
    const reason = `${account} sends ${world.token}::transfer as ${world.multisig}@active, but ${account}@eosio.code does not satisfy that authorization`;
    const actions = [opaque(world.transfer(1))];
    expect(await outcomes(world, actions)).to.deep.equal({ said: 'fails', ran: 'fails', reason });
    await world.push(granting(world, account, 1));
    expect(await outcomes(world, actions)).to.include({ said: 'fails', ran: 'fails' });
    await world.push(granting(world, account));
    expect(await outcomes(world, actions)).to.include({ said: 'succeeds', ran: 'succeeds' });
  });

  scenario(
    'uses the permissions and privileges that apply when the action is sent',
    async (world, signers) => {
      const { account, opaque } = await deployForwarder(world, 'pay', false);
      const [payment, revoke] = [
        opaque(world.transfer(1)),
        updateAuth(world.multisig, authority(2, signers)),
      ];
      for (const [actions, outcome] of [
        [[granting(world, account), payment, revoke], 'succeeds'],
        [[setPriv(account), payment, setPriv(account, false)], 'succeeds'],
        [[payment, granting(world, account)], 'fails'],
        [[granting(world, account), revoke, payment], 'fails'],
      ]) {
        expect(await outcomes(world, actions)).to.include({ said: outcome, ran: outcome });
      }
    },
  );

  scenario('finds an eosio.code permission through a nested account', async (world) => {
    const { account, opaque } = await deployForwarder(world, 'pay', false);
    await world.push(
      updateAuth(world.fund, authority(1, [`${account}@eosio.code`])),
      updateAuth(world.multisig, authority(1, [world.fund, world.carol])),
    );
    expect(await outcomes(world, [opaque(world.transfer(1))])).to.include({
      said: 'succeeds',
      ran: 'succeeds',
    });
  });

  scenario(
    'fails for an unprivileged multisig contract without the eosio.code permission',
    async (world) => {
      expect(await outcomes(world, [world.transfer()])).to.include({ said: 'fails', ran: 'fails' });
    },
    { privileged: false },
  );

  scenario('succeeds for permissions that delete themselves, as exec does', async (world) => {
    const levels = ['one', 'two'].map((name) => `${world.multisig}@${name}`);
    await world.pushMany(levels.flatMap((each) => [updateAuth(each, world.byKey)]));
    await world.push(linkAuth(`${world.multisig}@eosio.any`, world.contract));
    const own = levels.map((each) => rawAction('eosio', 'deleteauth', each, deleteAuth(each).data));
    await world.refuses(() => world.push(own[0]), 'Failed to retrieve permission');
    expect(await outcomes(world, [own[0], own[0]])).to.include({ said: 'fails', ran: 'fails' });
    expect(await outcomes(world, own)).to.include({ said: 'succeeds', ran: 'succeeds' });
  });

  scenario('fails for a proposal that cancels itself, because exec has erased it by then', async (world) => {
    const cancel = (await world.draft({ name: 'self' })).cancelAction();
    expect(await outcomes(world, [cancel], { name: 'self' })).to.include({ said: 'fails', ran: 'fails' });
  });

  describe('without a trace', () => {
    const untraced = (world, actions) =>
      reviewOf(world, actions, {}, blocking(chain.provider, /compute_transaction/));

    scenario('gives the effects of the listed actions, and says what it could not see', async (world) => {
      const review = await untraced(world, [
        world.transfer(),
        updateAuth(world.multisig, authority(1, [world.dave])),
      ]);
      expect([review.effects.traced, review.effects.transfers.length, review.dangers]).to.deep.equal([
        false,
        1,
        ['sole_control'],
      ]);
      expect(review.text).to.include(
        `could not see which inline actions ${world.token}::transfer and eosio::updateauth would send`,
      );
      expect((await untraced(world, [world.transfer()])).findings).to.deep.equal([]);
    });

    scenario('calls it a danger if the unseen contract could act for the vault', async (world) => {
      const [strong, weak] = [
        await deployForwarder(world, 'core', true),
        await deployForwarder(world, 'pay', false),
      ];
      const takeover = updateAuth(world.multisig, authority(1, [world.dave]));
      // The proposer can make the dry run fail until the day of exec.
      expect((await reviewOf(world, [world.transfer(101), strong.opaque(takeover)])).dangers).to.deep.equal([
        'hidden_power',
      ]);
      expect((await untraced(world, [weak.opaque(takeover)])).alarms).to.deep.equal(['untraced']);
      await world.push(granting(world, weak.account));
      expect((await untraced(world, [weak.opaque(takeover)])).alarms).to.deep.equal(['hidden_power']);
      const data = { from: world.multisig, to: weak.account, quantity: '1.0000 SYS', memo: 'March' };
      expect(
        (await untraced(world, [abiAction(TOKEN.abi, world.token, 'transfer', world.multisig, data)])).alarms,
      ).to.deep.equal(['hidden_power']);
    });

    it('knows what core.vaulta forwards, and counts it as an effect only if that account is privileged', async () => {
      const world = await World.create(new EmulatedChain());
      await world.push(newAccount('core.vaulta', world.chain.key.toPublic()));
      await world.push(setAbi('core.vaulta', SYSTEM_ABI));
      const { data } = updateAuth(world.multisig, authority(1, [world.dave]));
      const actions = [world.transfer(101), rawAction('core.vaulta', 'updateauth', world.multisig, data)];
      for (const isPrivileged of [false, true]) {
        await world.push(setPriv('core.vaulta', isPrivileged));
        const { dangers, effects } = await reviewOf(world, actions);
        expect([dangers, effects.permissions.length]).to.deep.equal([['sole_control'], Number(isPrivileged)]);
      }
    });

    it('knows that core.vaulta forwards as active, and what its newaccount2 creates', async () => {
      const world = await World.create(new EmulatedChain());
      const [key, created] = [world.chain.key.toPublic(), world.name('new')];
      const newaccount2 = struct('newaccount2', { creator: 'name', name: 'name', key: 'public_key' });
      const abi = ABI.from({
        ...SYSTEM_ABI,
        structs: [...SYSTEM_ABI.structs, newaccount2],
        actions: [...SYSTEM_ABI.actions, ...actionsOf([newaccount2])],
      });
      await world.push(newAccount('core.vaulta', key));
      await world.push(setAbi('core.vaulta', abi), setPriv('core.vaulta'));
      const signers = [`${world.multisig}@owner`, world.dave];
      const { actions } = await reviewOf(world, [
        world.transfer(101),
        rawAction('core.vaulta', 'setabi', signers, setAbi(world.multisig, abi).data),
        abiAction(abi, 'core.vaulta', 'newaccount2', signers, {
          creator: world.multisig,
          name: created,
          key,
        }),
      ]);
      const forwarded = actions.slice(1).map(({ inline: [inner] }) => inner);
      expect(
        forwarded.map(({ account, name, authorization }) => `${account}::${name} ${authorization}`),
      ).to.deep.equal([
        `eosio::setabi ${world.multisig}@active`,
        `eosio::newaccount ${world.multisig}@active`,
      ]);
      const only = { threshold: 1, keys: [{ key: String(key), weight: 1 }], accounts: [], waits: [] };
      expect(forwarded[1].data).to.deep.equal({
        creator: world.multisig,
        name: created,
        owner: only,
        active: only,
      });
    });
  });
});
