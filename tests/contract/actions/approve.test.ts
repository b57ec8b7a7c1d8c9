import { expect } from 'chai';
import { timeOf } from '../../../harness/proposal.js';
import { SECOND } from '../../../harness/world.js';
import { emulatorScenario, scenario } from '../../support/scenario.js';
import { chain } from '../../support/suite.js';

describe('approve', () => {
  scenario('fails with the hash of a proposal that has been replaced', async (world, [, bob]) => {
    const read = await world.propose();
    await read.cancel();
    await world.propose({ actions: [world.transfer(99)] });
    await world.refuses(() => world.push(read.approveAction(bob, read.hash)), 'hash mismatch');
  });

  emulatorScenario(
    'works until the end of the second in which the proposal expires',
    async (world, [alice, bob]) => {
      const proposal = await world.propose({ expiresIn: 10 });
      await chain.wait(10.5 * SECOND);
      await proposal.approve(alice);
      await chain.wait(0.5 * SECOND);
      await world.refuses(() => proposal.approve(bob), 'transaction expired');
    },
  );

  scenario(
    'lets an invalidated permission approve once more, and moves it to the end of the list',
    async (world, [alice, bob, carol]) => {
      const proposal = await world.approved();
      await world.invalidate(world.alice);
      await proposal.approve(alice);
      expect(await proposal.approvals()).to.deep.include({ requested: [carol], provided: [bob, alice] });
      await world.refuses(
        () => proposal.approve(alice),
        'approval is not on the list of requested approvals',
      );
      await proposal.exec();
      expect(await world.balance()).to.equal(10);
    },
  );

  scenario('does not change the row of a proposal with no delay', async (world, [alice, bob]) => {
    const proposal = await world.propose({ description: 'long enough to hold a time' });
    const row = await proposal.rawRow('proposal');
    await proposal.approve(alice, bob);
    expect(await proposal.rawRow('proposal')).to.equal(row);
  });

  scenario('reads the longest possible transaction header', async (world, [alice]) => {
    const fields = { max_net_usage_words: 2 ** 32 - 1 };
    const actions = [world.transfer(1, 'x'.repeat(20_000))];
    const proposal = await world.propose({ fields, actions, delay: 2 ** 28, expiresIn: 2 ** 28 + 60 });
    await proposal.approve(alice);
    expect((await proposal.status()).approved).to.equal(1);
  });

  for (const description of [undefined, 'x', 'y'.repeat(128)]) {
    const title = `keeps a delayed proposal's earliest_exec_time, with ${description?.length ?? 0} bytes of description`;
    scenario(title, async (world, [alice, bob, carol]) => {
      const proposal = await world.propose({ delay: 60, description });
      const unset = await proposal.rawRow('proposal');
      await proposal.approve(alice);
      expect(await proposal.rawRow('proposal')).to.equal(unset);

      await proposal.approve(bob);
      const row = await proposal.row();
      expect(timeOf(row.earliest_exec_time)).to.equal(
        (await proposal.approvals()).providedTimes[1] + 60 * SECOND,
      );
      expect(row.earliest_exec_time).to.equal((await proposal.status()).earliest_exec_time);
      expect(row.description ?? undefined).to.equal(description);
      expect(await proposal.rawRow('proposal')).to.have.length(unset.length);

      // The column goes stale here, and the next approval corrects it.
      await proposal.unapprove(alice);
      await proposal.unapprove(bob);
      expect(await proposal.row()).to.deep.equal(row);
      await proposal.approve(carol);
      expect(await proposal.rawRow('proposal')).to.equal(unset);
    });
  }
});
