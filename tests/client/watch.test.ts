import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { HOUR } from '../../harness/world.js';
import { authority, updateAuth } from '../../src/antelope/builders.js';
import { answerOf, edited } from '../support/providers.js';
import { emulatorScenario, scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';
import { watching } from '../support/watching.js';

describe('a watch', () => {
  scenario(
    'tells when a proposal waits, is ready and ends, and nothing of those that do not ask',
    async (world, [alice, bob, carol]) => {
      await world.propose({ name: 'earlier' });
      await watching(world, chain.provider, async ({ next }) => {
        expect(await next()).to.deep.equal(['requested earlier']);
        await world.propose({ name: 'others', requested: [alice, carol] });
        const proposal = await world.propose({ proposer: world.dave, name: 'pay' });
        expect(await next()).to.deep.equal(['requested pay']);
        await proposal.approve(alice, bob);
        expect(await next()).to.deep.equal(['ready pay']);
        await world.invalidate(world.bob);
        expect(await next()).to.deep.equal(['requested pay']);
        await world.push(updateAuth(world.multisig, authority(1, [alice])));
        expect(await next()).to.deep.equal(['ready pay']);
        await proposal.exec();
        expect(await next()).to.deep.equal(['ended pay']);
      });
    },
  );

  scenario('sees one proposal give way to another, under either name', async (world) => {
    const first = await world.propose({ name: 'first' });
    await watching(world, chain.provider, async ({ next }) => {
      await next();
      const second = await world.draft({ name: 'second' });
      await world.push(first.cancelAction(), second.proposeAction());
      expect(await next(2)).to.deep.equal(['ended first', 'requested second']);
      await world.push(
        second.cancelAction(),
        (await world.draft({ name: 'second', actions: [world.transfer(99)] })).proposeAction(),
      );
      expect(await next(2)).to.deep.equal(['ended second', 'requested second']);
    });
  });

  emulatorScenario('follows the clock through a delay and an expiration', async (world) => {
    await world.approved({ name: 'slow', delay: 60, expiresIn: 8 * 3600 });
    await world.propose({ name: 'marker', expiresIn: 9000 * 3600 });
    await watching(world, chain.provider, async ({ next }) => {
      await next();
      for (const [wait, event] of [
        [60_000, 'ready'],
        [6 * HOUR, 'expiring'],
        [2 * HOUR, 'expired'],
      ]) {
        await chain.wait(wait);
        expect(await next()).to.deep.equal([`${event} slow`]);
      }
    });
  });

  scenario('outlives an outage, says so once, and keeps nothing of what has ended', async (world) => {
    let isDown = false;
    const provider = edited(chain.provider, () => (isDown ? answerOf({}, 404) : undefined));
    const first = await world.propose({ name: 'first' });
    await watching(world, provider, async ({ next, warnings, watch }) => {
      await next();
      isDown = true;
      await first.cancel();
      const second = await world.propose({ proposer: world.dave, name: 'second' });
      for (const asked = provider.seen.length; provider.seen.length < asked + 20;) await sleep(5);
      isDown = false;
      expect(await next(2)).to.have.members(['ended first', 'requested second']);
      expect(warnings).to.deep.equal(['node_down']);
      await second.cancel();
      await next();
      expect([watch.tracker.proposers, watch.ballots.size]).to.deep.equal([[], 0]);
    });
  });
});
