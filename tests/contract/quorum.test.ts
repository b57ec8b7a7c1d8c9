import { expect } from 'chai';
import { authority, linkAuth, rawAction, updateAuth } from '../../harness/builders.js';
import { timeOf } from '../../harness/proposal.js';
import { SECOND } from '../../harness/world.js';
import { emulatorScenario, scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const earliest = async (proposal) => timeOf((await proposal.status()).earliest_exec_time);

describe('which approvals count', () => {
  scenario('a nested account counts when its own signers approve', async (world, [alice, bob, carol]) => {
    const [board] = await world.createAccounts(['board']);
    await world.push(updateAuth(board, authority(2, [bob, carol])));
    await world.push(updateAuth(world.multisig, authority(2, [alice, board])));
    const proposal = await world.approved();
    expect(await proposal.state()).to.equal('pending');
    await proposal.approve(carol);
    await proposal.exec();
    expect(await world.balance()).to.equal(10);
  });

  scenario('a linked permission is enough only while the link exists', async (world, [alice]) => {
    const spend = `${world.multisig}@spend`;
    await world.push(updateAuth(spend, authority(1, [alice])), linkAuth(spend, world.token, 'transfer'));
    const actions = [rawAction(world.token, 'transfer', spend, world.transfer().data)];
    const proposal = await world.approved({ actions });
    expect(await proposal.state()).to.equal('ready');
    await world.push(linkAuth(world.multisig, world.token, 'transfer'));
    await world.refuses(() => proposal.exec(), 'transaction authorization failed');
  });

  scenario('raising or lowering the threshold takes effect at once', async (world, signers) => {
    const proposal = await world.approved();
    await world.push(updateAuth(world.multisig, authority(3, [...signers])));
    await world.refuses(() => proposal.exec(), 'transaction authorization failed');
    await proposal.unapprove(signers[0]);
    await world.push(updateAuth(world.multisig, authority(1, [...signers])));
    await proposal.exec();
    expect(await world.balance()).to.equal(10);
  });

  scenario('a wait adds its weight when the delay covers it', async (world, [alice, bob]) => {
    await world.push(updateAuth(world.multisig, authority(2, [alice, bob], [[3, 1]])));
    await world.refuses(
      () => world.propose({ requested: [alice], delay: 2 }),
      'transaction authorization failed',
    );
    const proposal = await world.propose({ requested: [alice], delay: 3 });
    await proposal.approve(alice);
    await world.refuses(() => proposal.exec(), 'too early to execute');
    await chain.wait(3.5 * SECOND);
    await proposal.exec();
    expect(await world.balance()).to.equal(10);
  });

  emulatorScenario(
    'at least one approval is needed, even if a wait alone meets the threshold',
    async (world, [alice]) => {
      await world.push(updateAuth(world.multisig, authority(1, [], [[10, 1]])));
      await world.refuses(
        () => world.propose({ requested: [], delay: 10 }),
        'transaction authorization failed',
      );
      const proposal = await world.propose({ delay: 10 });
      await chain.wait(60 * SECOND);
      await world.refuses(() => proposal.exec(), 'transaction authorization failed');
      await proposal.approve(alice);
      await world.refuses(() => proposal.exec(), 'too early to execute');
      expect(await earliest(proposal)).to.equal((await chain.now()) + 10 * SECOND);
    },
  );

  emulatorScenario(
    'the delay starts in the block of the approval that reached the threshold',
    async (world, signers) => {
      const proposal = await world.propose({ delay: 60 });
      await proposal.approve(signers[0]);
      await chain.wait(100.5 * SECOND);
      await world.refuses(() => proposal.exec(), 'transaction authorization failed');
      await proposal.approve(signers[1]);
      await chain.wait(59.5 * SECOND);
      await world.refuses(() => proposal.exec(), 'too early to execute');
      await chain.wait(0.5 * SECOND);
      await proposal.exec();
      expect(await world.balance()).to.equal(10);
    },
  );

  emulatorScenario('a late extra approval does not restart the delay', async (world, [, , carol]) => {
    const proposal = await world.approved({ delay: 60 });
    const due = await earliest(proposal);
    await chain.wait(59 * SECOND);
    await proposal.approve(carol);
    expect(timeOf((await proposal.row()).earliest_exec_time)).to.equal(due);
    await chain.wait(SECOND);
    expect([await proposal.state(), await earliest(proposal)]).to.deep.equal(['ready', due]);
  });

  for (const way of ['unapprove', 'invalidate']) {
    emulatorScenario(
      `replacing an approval after ${way} does not shorten the delay`,
      async (world, [, bob, carol]) => {
        const proposal = await world.approved({ delay: 60 });
        await chain.wait(60 * SECOND);
        await proposal.approve(carol);
        await (way === 'unapprove' ? proposal.unapprove(bob) : world.invalidate(world.bob));
        await world.refuses(() => proposal.exec(), 'too early to execute');
        expect(await earliest(proposal)).to.equal((await chain.now()) + 60 * SECOND);
      },
    );
  }

  emulatorScenario(
    'lowering the threshold makes a delayed proposal ready without a further approval',
    async (world, signers) => {
      const proposal = await world.propose({ delay: 60 });
      await proposal.approve(signers[0]);
      await chain.wait(60 * SECOND);
      await world.push(updateAuth(world.multisig, authority(1, [...signers])));
      expect((await proposal.row()).earliest_exec_time).to.equal(null);
      await proposal.exec();
      expect(await world.balance()).to.equal(10);
    },
  );

  emulatorScenario(
    "an approval's age comes from its recorded time, and not from its position in the list",
    async (world, signers) => {
      const [alice, bob, carol] = signers;
      const start = await chain.now();
      const proposal = await world.propose({ delay: 60 });
      for (const account of [world.alice, world.alice, world.bob]) await world.invalidate(account);
      await proposal.approve(alice, bob, carol);
      expect((await proposal.approvals()).providedTimes).to.deep.equal([start + 2, start + 1, start]);
      expect(await earliest(proposal)).to.equal(start + 60_001);
      await chain.wait(60 * SECOND);
      await world.refuses(() => proposal.exec(), 'too early to execute');
      await world.push(updateAuth(world.multisig, authority(1, [carol])));
      expect([await proposal.state(), await earliest(proposal)]).to.deep.equal(['ready', start + 60_000]);
    },
  );

  emulatorScenario('the approval that reached the threshold is found for every threshold', async (world) => {
    const members = await world.setCouncil(7, 7);
    const start = await chain.now();
    const proposals = [0, 10].map((delay, i) => ({ delay, name: 'ab'[i], requested: members }));
    const [undelayed, delayed] = await Promise.all(proposals.map((draft) => world.propose(draft)));
    for (const member of members) {
      await chain.wait(2 * SECOND);
      await world.push(undelayed.approveAction(member), delayed.approveAction(member));
    }
    for (let threshold = 1; threshold <= 7; threshold++) {
      await world.push(updateAuth(world.multisig, authority(threshold, members)));
      expect(await earliest(undelayed)).to.equal(start + threshold * 2 * SECOND);
      expect(await earliest(delayed)).to.equal(start + (threshold * 2 + 10) * SECOND);
      expect(await delayed.state()).to.equal(threshold <= 2 ? 'ready' : 'waiting');
    }
  });

  scenario(
    "approvals older than the delay are enough, even if adding a newer approval fails the chain's check",
    async (world, signers) => {
      const [alice, bob, carol] = signers;
      const proposal = await world.propose({ delay: 3, requested: [...signers, world.dave] });
      // Through `steps`, `shared` is beyond the depth limit, so it counts there only if the chain has already checked
      // it through `near`. With bob's approval, `near` is satisfied before the check reaches `shared`.
      const [near, shared, ...steps] = await world.createAccounts([
        'near',
        'shared',
        'a',
        'b',
        'c',
        'd',
        'e',
      ]);
      await world.push(
        updateAuth(shared, authority(1, [alice])),
        updateAuth(near, authority(1, [bob, shared])),
        ...steps.map((step, i) => updateAuth(step, authority(1, [steps[i + 1] ?? shared]))),
        updateAuth(world.multisig, authority(3, { [near]: 2, [steps[0]]: 1 })),
      );
      await proposal.approve(alice);
      const due = await earliest(proposal);
      await chain.wait(3.5 * SECOND);
      await proposal.approve(bob, carol, world.dave);
      expect([await proposal.state(), await earliest(proposal)]).to.deep.equal(['ready', due]);
      await chain.wait(3.5 * SECOND);
      expect(await proposal.state()).to.equal('pending');
    },
  );
});
