// Behaviour that cyber.msig and eosio.msig must share. The node suite also runs these tests against eosio.msig builds.
import { PrivateKey, Serializer } from '@wharfkit/antelope';
import { expect } from 'chai';
import { authority, keyAuthority, level, rawAction, updateAuth } from '../../harness/builders.js';
import { ramUsage } from '../../harness/chain.js';
import { SECOND, World } from '../../harness/world.js';
import { chain, node } from '../support/suite.js';

export function behavesLikeEosioMsig(contract, { deferred = false } = {}) {
  let world, alice, bob, carol, test;
  beforeEach(async function () {
    test = this.currentTest;
    world = await World.create(chain, { contract });
    [alice, bob, carol] = world.signers;
  });

  async function execute(proposal, executer?) {
    await proposal.exec(executer);
    // The rest of the test needs the deferred transaction to run, which happens only on Leap 4.
    if (deferred && !node.isLeap4) test.skip();
    if (deferred) await chain.wait(1.5 * SECOND);
  }

  it('plays the story, from propose to exec', async () => {
    const proposal = await world.propose();
    await world.push(proposal.approveAction(alice, proposal.hash));
    await proposal.approve(bob);
    await proposal.unapprove(alice);
    await world.refuses(() => proposal.exec(), 'transaction authorization failed');

    await proposal.approve(carol);
    await world.invalidate(world.carol);
    await world.refuses(() => proposal.exec(), 'transaction authorization failed');

    const newKey = PrivateKey.generate('K1');
    await world.push(updateAuth(carol, keyAuthority(newKey.toPublic())));
    await world.refuses(() => proposal.approve(carol), 'unsatisfied_authorization');
    // eosio.msig needs both the withdrawal and a later block. cyber.msig needs neither.
    await chain.wait(SECOND);
    await chain.push([proposal.unapproveAction(carol), proposal.approveAction(carol)], newKey);
    await execute(proposal, world.bob);

    expect([await world.balance(world.multisig), await world.balance()]).to.deep.equal([90, 10]);
    expect(await proposal.exists()).to.equal(false);
    await world.propose();
    expect(await proposal.exists()).to.equal(true);
  });

  it('stores the transaction unchanged, and the requested permissions in order with time 0', async () => {
    const fields = { ref_block_num: 7, ref_block_prefix: 9, max_net_usage_words: 300, max_cpu_usage_ms: 200 };
    const proposal = await world.propose({ requested: [carol, alice, bob], fields });
    const packed = Serializer.encode({ object: proposal.fields.transaction }).hexString;
    expect(await proposal.row()).to.include({ proposal_name: 'sendtofund', packed_transaction: packed });
    expect(await proposal.approvals()).to.deep.equal({
      version: 1,
      requested: [carol, alice, bob],
      requestedTimes: [0, 0, 0],
      provided: [],
      providedTimes: [],
    });
  });

  it('moves a permission to the end of the other list, and records the time', async () => {
    const proposal = await world.propose();
    const start = await chain.now();
    await proposal.approve(carol, alice);
    expect(await proposal.approvals()).to.deep.include({ requested: [bob], provided: [carol, alice] });
    await proposal.unapprove(carol);
    const { requested, provided, requestedTimes, providedTimes } = await proposal.approvals();
    expect([requested, provided, requestedTimes[0]]).to.deep.equal([[bob, carol], [alice], 0]);
    const end = await chain.now();
    for (const time of [requestedTimes[1], providedTimes[0]]) expect(time).to.be.within(start, end);
  });

  for (const weights of [[3], [2, 1], [1, 1, 1]]) {
    it(`meets a threshold of 3 with ${weights.join(' + ')}, and with nothing less`, async () => {
      const members = await world.createAccounts(['three', 'two', 'onea', 'oneb', 'onec']);
      const weightOf = Object.fromEntries(members.map((member, i) => [member, [3, 2, 1, 1, 1][i]]));
      await world.push(updateAuth(world.multisig, authority(3, weightOf)));
      const proposal = await world.propose({ requested: members });
      for (const member of members.slice(weights.length - 1).slice(0, weights.length)) {
        await world.refuses(() => proposal.exec(), 'transaction authorization failed');
        await proposal.approve(member);
      }
      await execute(proposal);
      expect(await world.balance()).to.equal(10);
    });
  }

  it('refuses each action when the wrong account signs it', async () => {
    const proposal = await world.approved();
    const other = await world.draft({ name: 'other' });
    const attempts = [
      [other.proposeAction(), world.alice],
      [proposal.approveAction(carol), `${world.carol}/active`],
      [proposal.unapproveAction(bob), `${world.bob}/msig`],
      [proposal.cancelAction(), world.alice],
      [proposal.execAction(world.bob), world.bob],
      [world.action('invalidate', bob, { account: world.bob }), world.bob],
    ];
    for (const [{ name, data }, missing] of attempts) {
      const forged = rawAction(world.contract, String(name), world.dave, data);
      await world.refuses(() => world.push(forged), `missing authority of ${missing}`);
    }
  });

  it('accepts an approval or a withdrawal only from the permission itself, and not from its parent', async () => {
    const proposal = await world.propose();
    await proposal.approve(bob);
    for (const [name, signer] of [
      ['approve', alice],
      ['unapprove', bob],
    ]) {
      const action = world.action(name, level(signer).actor, { ...proposal.key, level: level(signer) });
      await world.refuses(() => world.push(action), `missing authority of ${signer.replace('@', '/')}`);
    }
  });

  it('says that a proposal is not found', async () => {
    await world.propose({ name: 'other' });
    const absent = await world.draft();
    await world.refuses(() => absent.approve(alice), 'proposal not found');
    await world.refuses(() => absent.unapprove(alice), 'proposal not found');
    await world.refuses(() => absent.cancel(), 'proposal not found');
    await world.refuses(() => absent.exec(), 'proposal not found');
  });

  it('lets different proposers use the same name', async () => {
    const first = await world.approved();
    await world.refuses(() => world.propose(), 'proposal with the same name exists');
    const second = await world.propose({ proposer: world.bob });
    await world.refuses(() => second.exec(), 'transaction authorization failed');
    await second.cancel();
    expect(await first.exists()).to.equal(true);
  });

  it('refuses a proposal that has expired, or whose requested permissions cannot reach the threshold', async () => {
    await world.refuses(() => world.propose({ expiresIn: -1 }), 'transaction expired');
    for (const requested of [[], [alice], [alice, world.bob], [alice, alice]]) {
      await world.refuses(() => world.propose({ requested }), 'transaction authorization failed');
    }
  });

  it('refuses an approval that was not requested, is given twice, or has the wrong hash', async () => {
    const proposal = await world.propose();
    const notRequested = 'approval is not on the list of requested approvals';
    await world.refuses(() => proposal.approve(world.dave), notRequested);
    await world.refuses(() => proposal.approve(world.alice), notRequested);
    await world.refuses(() => world.push(proposal.approveAction(alice, '0'.repeat(64))), 'hash mismatch');
    await proposal.approve(alice);
    await world.refuses(() => proposal.approve(alice), notRequested);
  });

  it('refuses to withdraw an approval that was not given', async () => {
    const proposal = await world.approved();
    await world.refuses(() => proposal.unapprove(carol), 'no approval previously granted');
    await world.refuses(() => proposal.unapprove(world.dave), 'no approval previously granted');
    await proposal.unapprove(bob);
    await world.refuses(() => proposal.unapprove(bob), 'no approval previously granted');
  });

  it('lets the proposer cancel at any time, and refunds the RAM', async () => {
    const before = await ramUsage(chain, world.alice);
    const proposal = await world.approved();
    expect(await ramUsage(chain, world.alice)).to.be.above(before);
    await proposal.cancel();
    expect(await proposal.exists()).to.equal(false);
    expect(await ramUsage(chain, world.alice)).to.equal(before);
  });

  it('lets others cancel, and nobody execute, after the expiration', async () => {
    const proposal = await world.approved({ expiresIn: 2 });
    await world.refuses(() => proposal.cancel(world.bob), 'cannot cancel until expiration');
    await chain.wait(3 * SECOND);
    await world.refuses(() => proposal.exec(), 'transaction expired');
    await proposal.cancel(world.dave);
    expect(await proposal.exists()).to.equal(false);
  });

  it('gives a later proposal of the same name none of the earlier approvals', async () => {
    await (await world.approved()).cancel();
    const again = await world.propose();
    await world.refuses(() => again.exec(), 'transaction authorization failed');
  });

  it('lets a multisig change its own signers', async () => {
    const change = updateAuth(world.multisig, authority(2, [carol, world.dave]), { signer: world.multisig });
    const stale = await world.approved({ name: 'stale' });
    await execute(await world.approved({ actions: [change] }));
    await world.refuses(() => stale.exec(), 'transaction authorization failed');

    const proposal = await world.propose({ requested: [carol, world.dave] });
    await proposal.approve(carol, world.dave);
    await execute(proposal);
    expect(await world.balance()).to.equal(10);
  });

  it('lets a multisig approve through a proposal of its own', async () => {
    const [board] = await world.createAccounts(['board']);
    await world.push(updateAuth(board, authority(2, [world.carol, world.dave])));
    await world.push(updateAuth(world.multisig, authority(2, [alice, board])));
    const outer = await world.propose({ requested: [alice, board] });
    await outer.approve(alice);

    const requested = [world.carol, world.dave];
    const inner = await world.propose({
      name: 'inner',
      requested,
      actions: [outer.approveAction(board, outer.hash)],
    });
    await inner.approve(...requested);
    await execute(inner);
    await execute(outer);
    expect(await world.balance()).to.equal(10);
  });
}
