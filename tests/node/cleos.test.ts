import { expect } from 'chai';
import { level } from '../../harness/builders.js';
import { startCleos } from '../../harness/node/cleos.js';
import { World } from '../../harness/world.js';
import { prepare } from '../support/client.js';
import { chain, node } from '../support/suite.js';

describe('cleos multisig, against our code under the name eosio.msig', () => {
  let world, tools, alice, bob, carol;
  const json = JSON.stringify;
  const multisig = (...args) => tools.cleos('multisig', ...args);
  const review = async (name) => JSON.parse(await multisig('review', world.alice, name, '--show-approvals'));
  const statuses = async (name) => (await review(name)).approvals.map(({ status }) => status);
  const sign = (verb, name, signer, ...more) =>
    multisig(verb, world.alice, name, json(level(signer)), ...more, '-p', signer, '-f');
  const failure = (attempt) => attempt.then(() => 'accepted', String);

  async function propose(name) {
    const data = { from: world.multisig, to: world.fund, quantity: '10.0000 SYS', memo: name };
    const [requested, declared] = [world.signers, [world.multisig]].map((levels) => json(levels.map(level)));
    await multisig(
      'propose',
      name,
      requested,
      declared,
      world.token,
      'transfer',
      json(data),
      '-p',
      world.alice,
    );
  }

  before(async () => {
    world = await World.create(chain, { account: 'eosio.msig' });
    [alice, bob, carol] = world.signers;
    tools = await startCleos(node);
  });
  after(() => tools?.stop());

  it('proposes, reviews, approves with a hash, unapproves, invalidates and executes', async () => {
    await propose('pay');
    const { transaction_id: hash, transaction } = await review('pay');
    expect(transaction.actions[0].data).to.include({ quantity: '10.0000 SYS', memo: 'pay' });

    expect(await failure(sign('approve', 'pay', alice, '0'.repeat(64)))).to.include('hash mismatch');
    await sign('approve', 'pay', alice, hash);
    await sign('approve', 'pay', carol);
    expect(await statuses('pay')).to.deep.equal(['approved', 'unapproved', 'approved']);

    await sign('unapprove', 'pay', alice);
    await multisig('invalidate', world.carol, '-p', world.carol);
    await sign('approve', 'pay', bob);
    expect(await statuses('pay')).to.deep.equal(['unapproved', 'approved', 'invalidated']);
    const exec = () => multisig('exec', world.alice, 'pay', '-p', world.dave, '-f');
    expect(await failure(exec())).to.include('transaction authorization failed');

    await sign('approve', 'pay', carol, hash);
    expect(await statuses('pay')).to.deep.equal(['unapproved', 'approved', 'approved']);
    await exec();
    expect(await world.balance()).to.equal(10);
  });

  it('prints a review that can be proposed again', async () => {
    await propose('again');
    const printed = await multisig('review', world.alice, 'again', '--show-approvals');
    expect((await prepare(world, { actions: printed })).hash).to.equal(JSON.parse(printed).transaction_id);
  });

  it('cancels', async () => {
    await propose('drop');
    await multisig('cancel', world.alice, 'drop', '-p', world.alice);
    expect(await (await world.draft({ name: 'drop' })).exists()).to.equal(false);
  });

  it('reviews a padded row that has a description', async () => {
    const proposal = await world.propose({ name: 'padded', delay: 60, description: 'for the fund' });
    expect((await review('padded')).transaction_id).to.equal(proposal.hash);
  });
});
