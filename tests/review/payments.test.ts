import { expect } from 'chai';
import { TOKEN } from '../../harness/contracts.js';
import { letters, World } from '../../harness/world.js';
import { abiAction, linkAuth, newAccount, rawAction, setContract } from '../../src/antelope/builders.js';
import { clientOf } from '../support/client.js';
import { EmulatedChain } from '../support/emulated-chain.js';
import { deployForwarder } from '../support/forwarder.js';
import { join } from '../support/probe.js';
import { blocking } from '../support/providers.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';

const pay = (world, to, quantity, memo = '', token = world.token) =>
  abiAction(TOKEN.abi, token, 'transfer', world.multisig, { from: world.multisig, to, quantity, memo });

async function issue(world, token, quantity) {
  await world.push(
    ...setContract(token, TOKEN),
    abiAction(TOKEN.abi, token, 'create', token, { issuer: world.multisig, maximum_supply: quantity }),
    abiAction(TOKEN.abi, token, 'issue', world.multisig, { to: world.multisig, quantity, memo: '' }),
  );
}

describe('a review and a draft warn of a payment', () => {
  const withoutProbe = (world) => blocking(world.chain.provider, /compute_transaction/);

  scenario("to the token's contract, the multisig contract or eosio.null", async (world) => {
    const recipients = [world.token, world.contract, 'eosio.null'];
    const actions = recipients.map((to) => pay(world, to, '1.0000 SYS', 'March'));
    for (const provider of [undefined, withoutProbe(world)]) {
      const { findings } = await reviewOf(world, actions, {}, provider);
      expect(findings.map(({ code, severity, action }) => `${code} ${severity} ${action}`)).to.deep.equal(
        [1, 2, 3].map((action) => `unusual_recipient caution ${action}`),
      );
    }
    for (const to of recipients) {
      const request = { kind: 'transfer', from: world.multisig, to, quantity: '1 SYS', token: world.token };
      const { notes } = await clientOf(world).client.draft(request);
      expect(notes.at(-1)).to.include(`Warning: This draft pays 1.0000 SYS to ${to}, `);
    }
  });

  scenario('without a memo to a contract, wherever it is in a payroll', async (world) => {
    const staff = await world.createAccounts(Array.from({ length: 60 }, (_, i) => `st${letters(i)}`));
    const [early, late, tagged] = [staff[10], staff[55], staff[11]];
    for (const name of [early, late, tagged]) await world.push(...setContract(name, TOKEN));
    const memoOf = (to) => ({ [tagged]: '104729', [early]: ' ' })[to] ?? '';
    const actions = staff.map((to) => pay(world, to, '0.0100 SYS', memoOf(to)));
    const flagged = ({ findings }) => findings.map(({ code, action }) => `${code} ${action}`);

    expect(flagged(await reviewOf(world, actions))).to.deep.equal(['missing_memo 11', 'missing_memo 56']);
    const blind = await reviewOf(world, actions, {}, withoutProbe(world));
    expect(flagged(blind)).to.deep.equal(['missing_memo 11', 'unchecked_recipients null']);
    expect(blind.said('unchecked_recipients')).to.include('For 9 recipients');

    const file = `to,quantity,memo\n${staff.map((to) => `${to},0.01 SYS,${memoOf(to)}`).join('\n')}`;
    const request = { kind: 'payroll', from: world.multisig, file, token: world.token };
    const warned = async (more) =>
      (await clientOf(world).client.draft({ ...request, ...more })).notes.flatMap(
        (note) => /to (\S+) without a memo/.exec(note)?.[1] ?? [],
      );
    expect(await warned()).to.deep.equal([early, late]);
    expect(await warned({ memo: 'March' })).to.deep.equal([]);
  });
});

describe("a review's effects and findings on payments", () => {
  scenario(
    'has no finding for a payroll, and gives each transfer once, the balances and RAM',
    async (world) => {
      const { multisig, token: contract, fund, alice } = world;
      const { findings, effects, summary, text } = await reviewOf(world, [
        world.transfer(10),
        pay(world, alice, '0.0500 SYS'),
        world.transfer(5),
      ]);
      expect(findings).to.deep.equal([]);
      expect(effects.transfers).to.deep.equal([
        { contract, from: multisig, to: fund, quantity: '10.0000 SYS' },
        { contract, from: multisig, to: alice, quantity: '0.0500 SYS' },
        { contract, from: multisig, to: fund, quantity: '5.0000 SYS' },
      ]);
      expect(effects.balances).to.deep.equal([
        { account: multisig, contract, change: '-15.0500 SYS', before: '100.0000 SYS', after: '84.9500 SYS' },
        { account: fund, contract, change: '15.0000 SYS', before: '0.0000 SYS', after: '15.0000 SYS' },
        { account: alice, contract, change: '0.0500 SYS', before: '0.0000 SYS', after: '0.0500 SYS' },
      ]);
      expect(effects.ram).to.deep.equal([{ account: multisig, change: 480 }]);
      expect(summary).to.equal(`pay 15.0500 SYS from ${multisig} to ${fund} and ${alice}`);
      expect(text).to.include(
        `2. ${contract}::transfer by ${multisig}@active: 0.0500 SYS from ${multisig} to ${alice}\n`,
      );
    },
  );

  scenario('sees a transfer that is inline, or has stray bytes after it', async (world) => {
    const { opaque } = await deployForwarder(world, 'core', true);
    const padded = rawAction(world.token, 'transfer', world.multisig, join(world.transfer(2).data, 'ff'));
    const { effects, dangers } = await reviewOf(world, [opaque(world.transfer(1)), padded]);
    expect(effects.transfers.map(({ quantity }) => quantity)).to.deep.equal(['1.0000 SYS', '2.0000 SYS']);
    expect(dangers).to.deep.equal(['unreadable']);
  });

  scenario('gives the true balance if something other than a transfer also changes it', async (world) => {
    const retire = abiAction(TOKEN.abi, world.token, 'retire', world.multisig, {
      quantity: '5.0000 SYS',
      memo: '',
    });
    expect((await reviewOf(world, [retire, world.transfer()])).effects.balances[0]).to.include({
      before: '100.0000 SYS',
      after: '85.0000 SYS',
    });
  });

  scenario('warns when more than half of a balance leaves, also in parts', async (world) => {
    expect((await reviewOf(world, [world.transfer(50)])).alarms).to.deep.equal([]);
    expect(
      (await reviewOf(world, [world.transfer(30), pay(world, world.dave, '20.0001 SYS')])).said(
        'large_outflow',
      ),
    ).to.equal(
      `${world.multisig} pays out 50.0001 SYS, which is more than half of its balance of 100.0000 SYS. Check the amount.`,
    );
    expect((await reviewOf(world, [world.transfer(100)])).said('large_outflow')).to.include(
      'than half of its',
    );
    expect((await reviewOf(world, [world.transfer(101)])).said('large_outflow')).to.include(
      'than its balance',
    );
  });

  scenario('warns of the same payment twice, and notes a repeat with a different memo', async (world) => {
    const review = await reviewOf(
      world,
      ['a', 'b', 'b ', 'a'].map((memo) => world.transfer(1, memo)),
    );
    expect(
      review.findings.map(({ code, action, text }) => [code, action, /Action (\d) already/.exec(text)[1]]),
    ).to.deep.equal([
      ['duplicate_payment', 3, '2'],
      ['duplicate_payment', 4, '1'],
      ['similar_payment', 2, '1'],
    ]);
  });

  scenario("warns of a recipient whose name looks like a signer's", async (world) => {
    const near = await world.createAccounts(['a1ice', 'alce', 'aliice', 'ailce', 'karol']);
    const far = await world.createAccounts(['alicia', 'laiec']);
    const review = await reviewOf(
      world,
      [...near, ...far, world.bob].map((to) => pay(world, to, '1.0000 SYS')),
    );
    expect(review.findings.map(({ code, action }) => `${code} ${action}`)).to.deep.equal(
      [1, 2, 3, 4, 5].map((n) => `lookalike_recipient ${n}`),
    );
    expect(review.findings[0].text).to.include(`pays ${near[0]}, which looks like ${world.alice}`);
  });

  scenario('warns of a symbol that the payer holds from another contract', async (world) => {
    const [fake, other] = await world.createAccounts(['fake', 'other']);
    await issue(world, fake, '100.00 SYS');
    await issue(world, other, '100.00 GOLD');
    const payment = pay(world, world.fund, '1.00 SYS', '', fake);
    expect(
      (await reviewOf(world, [world.transfer(), pay(world, world.fund, '1.00 GOLD', '', other)])).alarms,
    ).to.deep.equal([]);
    await world.push(linkAuth(world.multisig, world.token));
    expect((await reviewOf(world, [payment])).said('lookalike_token')).to.equal(
      `Action 1 pays SYS of the contract ${fake}. That is not the SYS of ${world.token}, which ${world.multisig} holds. Check that this is the right token.`,
    );
  });

  it("warns of the symbol of the chain's own token", async () => {
    const world = await World.create(new EmulatedChain());
    await world.push(newAccount('eosio.token', world.chain.key.toPublic()));
    await issue(world, 'eosio.token', '100.0000 SYS');
    expect((await reviewOf(world, [world.transfer()])).said('lookalike_token')).to.include(
      "of eosio.token, which is the chain's own",
    );
    expect(
      (await reviewOf(world, [pay(world, world.fund, '1.0000 SYS', '', 'eosio.token')])).findings,
    ).to.deep.equal([]);
  });
});
