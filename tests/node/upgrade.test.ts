import { expect } from 'chai';
import { setContract } from '../../harness/builders.js';
import { ramUsage } from '../../harness/chain.js';
import { MSIG } from '../../harness/contracts.js';
import { SECOND, World } from '../../harness/world.js';
import { describePeers } from '../support/peers.js';
import { chain } from '../support/suite.js';

describePeers('an upgrade in place from', (peer) => {
  let world, alice, bob, carol, ramBefore;
  const open = {};
  const paid = async (proposal) => {
    const before = await world.balance();
    await proposal.exec();
    return (await world.balance()) - before;
  };

  before(async () => {
    world = await World.create(chain, { contract: peer.contract });
    [alice, bob, carol] = world.signers;
    ramBefore = await ramUsage(chain, world.alice);
    const drafts = [
      ['half', {}, [alice]],
      ['ready', {}, [alice, bob]],
      ['delayed', { delay: 8 }, [alice, bob]],
      ['halfdelayed', { delay: 1 }, [alice]],
      ['invalidated', {}, [alice, carol]],
      ['expired', { expiresIn: 2 }, [alice, bob]],
      ['doubled', { requested: [alice, alice, bob] }, [alice, alice, bob]],
    ];
    for (const [i, [name, draft, signers]] of drafts.entries()) {
      open[name] = await world.propose({ name, actions: [world.transfer(i + 1)], ...draft });
      await open[name].approve(...signers);
    }
    await world.invalidate(world.carol);
    await chain.wait(3 * SECOND);

    const rows = await world.snapshot();
    await world.push(...setContract(world.contract, MSIG));
    expect(await world.snapshot()).to.deep.equal(rows);
  });

  it('reads the state of every proposal', async () => {
    const states = await Promise.all(Object.values(open).map((proposal) => proposal.state()));
    expect(states).to.deep.equal(['pending', 'ready', 'waiting', 'pending', 'pending', 'expired', 'ready']);
  });

  it('executes a delayed proposal only after its delay has passed', async () => {
    await world.refuses(() => open.delayed.exec(), 'too early to execute');
    await chain.wait(5.5 * SECOND);
    expect(await paid(open.delayed)).to.equal(3);
  });

  it('finishes a half-approved proposal', async () => {
    await world.refuses(() => open.half.exec(), 'transaction authorization failed');
    await world.push(open.half.approveAction(bob, open.half.hash));
    expect(await paid(open.half)).to.equal(1);
  });

  it('executes a ready proposal', async () => {
    expect(await paid(open.ready)).to.equal(2);
  });

  it('starts the delay of a half-approved proposal at its last approval', async () => {
    const { halfdelayed: proposal } = open;
    await world.refuses(
      () => world.push(proposal.approveAction(bob), proposal.execAction()),
      'too early to execute',
    );
    await proposal.approve(bob);
    await chain.wait(1.5 * SECOND);
    expect(await paid(proposal)).to.equal(4);
  });

  it('does not count an invalidated approval until it is given again', async () => {
    await world.refuses(() => open.invalidated.exec(), 'transaction authorization failed');
    await open.invalidated.approve(carol);
    expect(await paid(open.invalidated)).to.equal(5);
  });

  it('lets anyone cancel an expired proposal, and nobody execute it', async () => {
    await world.refuses(() => open.expired.exec(), 'transaction expired');
    await open.expired.cancel(world.dave);
  });

  it('withdraws both copies of a duplicated approval at once', async () => {
    await open.doubled.unapprove(alice);
    await world.refuses(() => open.doubled.exec(), 'transaction authorization failed');
    await open.doubled.approve(alice);
    expect(await paid(open.doubled)).to.equal(7);
  });

  it('has refunded all the RAM by the end', async () => {
    expect(await ramUsage(chain, world.alice)).to.equal(ramBefore);
  });
});
