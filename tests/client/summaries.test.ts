import { ABI, Serializer, Transaction } from '@wharfkit/antelope';
import { expect } from 'chai';
import {
  abiAction,
  authority,
  deleteAuth,
  linkAuth,
  newAccount,
  rawAction,
  setAbi,
  setCode,
  setPriv,
  updateAuth,
} from '../../harness/builders.js';
import { TOKEN } from '../../harness/contracts.js';
import { plannedEffectsOf } from '../../src/activity/queue/planned-effects.js';
import { actionsOf, struct } from '../../src/antelope/abi/define.js';
import { Endpoint } from '../../src/chain/endpoint.js';
import { ChainView } from '../../src/chain/view.js';
import { summarizeActions } from '../../src/msig/summary.js';
import { clientOf } from '../support/client.js';
import { join, packNames } from '../support/probe.js';
import { edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';
import { watching } from '../support/watching.js';

const summaryOf = ({ contract }, ...actions) =>
  summarizeActions(
    { view: new ChainView({ endpoint: new Endpoint(chain.provider, '', '') }), contract },
    actions,
  );

const pay = (to, quantity = '250.0000 SYS', token = 'eosio.token') =>
  abiAction(TOKEN.abi, token, 'transfer', 'vault', { from: 'vault', to, quantity, memo: '' });

const takeover = updateAuth('vault', authority(1, ['mallory']));

function wrapped(signers, ...actions) {
  const object = Transaction.from({ expiration: 0, ref_block_num: 0, ref_block_prefix: 0, actions });
  return rawAction('eosio.wrap', 'exec', signers, join(packNames('alice'), Serializer.encode({ object })));
}

describe('the summary in a list', () => {
  scenario('describes each kind of action', async (world) => {
    const other = await world.draft({ name: 'rent' });
    for (const [action, summary] of [
      [pay('fund'), 'Pay 250.0000 SYS from vault to fund'],
      [takeover, 'Change who controls vault@active'],
      [deleteAuth('vault@pay'), 'Delete the permission vault@pay'],
      [linkAuth('vault@pay', 'eosio.token'), 'Change the permission links of vault'],
      [setCode('vault', TOKEN.wasm), 'Set the code of vault'],
      [setCode('vault', new Uint8Array()), 'Remove the code of vault'],
      [setAbi('vault', TOKEN.abi), 'Set the ABI of vault'],
      [setPriv('vault'), 'Give privilege to vault'],
      [setPriv('vault', false), 'Take privilege from vault'],
      [newAccount('fresh', chain.key.toPublic()), 'Create the account fresh'],
      [other.approveAction('vault'), `Approve the proposal rent by ${world.alice}`],
      [other.execAction('vault'), `Execute the proposal rent by ${world.alice}`],
      [rawAction('other', 'approve', 'vault', other.approveAction('vault').data), 'Call other::approve'],
      [rawAction('other', 'updateauth', 'vault', takeover.data), 'Call other::updateauth'],
    ]) {
      expect(await summaryOf(world, action)).to.equal(summary);
    }
    expect(await summaryOf(world)).to.equal('Do nothing');
  });

  scenario('puts a takeover first, however many actions come before it', async (world) => {
    const payments = ['a', 'b', 'c'].map((name) => pay(name, '1.0000 SYS'));
    const calls = ['a', 'b', 'c', 'd', 'e'].map((name) => rawAction('dapp', name, 'vault'));
    expect(await summaryOf(world, ...calls, ...payments, takeover)).to.equal(
      'Change who controls vault@active, pay 3.0000 SYS from vault to 3 accounts and call dapp::a, dapp::b and 3 more',
    );
  });

  scenario(
    "names the contract of a token that is not the chain's own, and calls only standard transfers payments",
    async (world) => {
      const structs = [
        struct('transfer', { from: 'name', to: 'name', id: 'uint64', set: 'uint64', memo: 'string' }),
      ];
      await world.push(
        setAbi(world.dave, ABI.from({ version: 'eosio::abi/1.1', structs, actions: actionsOf(structs) })),
      );
      const through = (contract) => summaryOf(world, pay('fund', '1.0000 SYS', contract));
      expect(await through(world.token)).to.equal(
        `Pay 1.0000 SYS from vault to fund (tokens of ${world.token})`,
      );
      expect(await through(world.dave)).to.equal(`Call ${world.dave}::transfer`);
      expect(await through('missing')).to.equal('Call missing::transfer');
    },
  );

  scenario('names every account, payer and token despite decoy actions', async (world) => {
    const change = (level) => updateAuth(level, authority(1, ['mallory']));
    const decoys = [
      'mallory@owner',
      'mallory@a',
      'eve@active',
      'dan@active',
      'vault@claim',
      'vault@vote',
    ].map(change);
    expect(await summaryOf(world, ...decoys, takeover)).to.equal(
      'Change who controls mallory@owner, eve@active, dan@active, vault@active and 3 more',
    );
    const dust = ['AAA', 'BBB', 'CCC'].map((symbol) => pay('mallory', `0.0001 ${symbol}`, world.token));
    expect(await summaryOf(world, ...dust, pay('mallory'))).to.match(
      /^Pay 250.0000 SYS, 0.0001 AAA \(tokens of token\.\w+\), 0.0001 BBB .* and 0.0001 CCC .* to mallory$/,
    );
    const back = abiAction(TOKEN.abi, 'eosio.token', 'transfer', 'eve', {
      from: 'eve',
      to: 'vault',
      quantity: '0.0001 SYS',
      memo: '',
    });
    expect(await summaryOf(world, back, pay('eve'))).to.equal(
      'Pay 0.0001 SYS from eve to vault and pay 250.0000 SYS from vault to eve',
    );
  });

  scenario('only names the call if an action does not have the authority that it needs', async (world) => {
    const byMallory = ({ account, name, data }) => rawAction(String(account), String(name), 'mallory', data);
    for (const action of [pay('fund'), takeover, setCode('vault', TOKEN.wasm), linkAuth('vault', 'dapp')]) {
      expect(await summaryOf(world, byMallory(action))).to.equal(`Call ${action.account}::${action.name}`);
    }
  });

  scenario(
    'fetches at most four token ABIs, once each, even if the contracts do not exist',
    async (world) => {
      const { data } = world.transfer();
      const actions = [...'abcdefgh'].map((letter) =>
        rawAction(`gone${letter}`, 'transfer', world.multisig, data),
      );
      await world.propose({ actions });
      const provider = edited(chain.provider);
      await clientOf(world, provider).client.inbox(world.bob);
      expect(provider.seen.filter((name) => name === 'get_raw_abi')).to.have.length(1 + 4);
    },
  );

  scenario('includes what eosio.wrap and core.vaulta would pass on', async (world) => {
    const forwarded = rawAction('core.vaulta', 'updateauth', 'vault', takeover.data);
    const [real, powerless] = [wrapped(['alice', 'eosio.wrap'], takeover), wrapped('alice', takeover)];
    expect(await summaryOf(world, forwarded)).to.equal(
      'Change who controls vault@active and call core.vaulta::updateauth',
    );
    expect(await summaryOf(world, real)).to.equal(
      'Change who controls vault@active and call eosio.wrap::exec',
    );
    expect(await summaryOf(world, powerless)).to.equal('Call eosio.wrap::exec');
    const unauthorized = rawAction('eosio', 'updateauth', 'mallory', takeover.data);
    expect(
      plannedEffectsOf([powerless, real, unauthorized, forwarded]).settings.map(({ action }) => action),
    ).to.deep.equal([2, 4]);
  });

  scenario('is in every list and every event, whatever the description says', async (world) => {
    const { client } = clientOf(world);
    const change = updateAuth(world.multisig, authority(1, [world.dave]), { signer: world.multisig });
    const proposal = await world.propose({ description: 'Refund', actions: [change] });
    const expected = { summary: `Change who controls ${world.multisig}@active`, description: 'Refund' };
    for (const [entry] of [
      await client.list(),
      await client.inbox(world.bob),
      await client.queue(world.multisig),
    ]) {
      expect(entry).to.include(expected);
    }
    await watching(world, chain.provider, async ({ take }) => {
      expect((await take())[0]).to.include({ event: 'requested', ...expected });
      await proposal.cancel();
      expect((await take())[0]).to.include({ event: 'ended', ...expected });
    });
  });
});
