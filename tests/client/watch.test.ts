import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { fillWithProposals } from '../../harness/crowd.js';
import { HOUR } from '../../harness/world.js';
import { Fingerprints } from '../../src/activity/watch/fingerprints.js';
import { authority, rawAction, updateAuth } from '../../src/antelope/builders.js';
import { numberOf } from '../../src/antelope/names.js';
import { Endpoint } from '../../src/chain/endpoint.js';
import { ChainView } from '../../src/chain/view.js';
import { refusingProbe, watchingDryRuns } from '../support/dry-runs.js';
import { answerOf, edited } from '../support/providers.js';
import { emulatorScenario, scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';
import { watching } from '../support/watching.js';

describe('a watch', () => {
  scenario(
    'reports when a proposal is requested, is ready and ends, and ignores proposals that do not involve the account',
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

  scenario('notices that a proposal was replaced, under a new name or the same name', async (world) => {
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

  scenario(
    "notices a stranger's replaced proposal without reading every proposer",
    async (world, [alice, bob, carol]) => {
      await fillWithProposals(world, 300, 1, [alice, carol]);
      const [proposer] = await world.createAccounts(['zed']);
      const first = await world.propose({ proposer, requested: [alice, carol] });
      await world.propose({ name: 'marker' });
      const scopes = new Set();
      // The first reading of the proposer comes from a back end that has not seen the new proposal.
      const provider = edited(chain.provider, (_, { scope }) => {
        const isFirst = !scopes.has(scope) && scopes.add(scope);
        return isFirst && scope === String(numberOf(proposer))
          ? answerOf({ rows: [], more: false })
          : undefined;
      });
      await watching(world, provider, async ({ next, warnings }) => {
        await next();
        await world.push(
          first.cancelAction(),
          (await world.draft({ proposer, requested: [alice, bob] })).proposeAction(),
        );
        expect(await next()).to.deep.equal(['requested sendtofund']);
        expect(scopes.size).to.be.below(150);
        expect(warnings).to.deep.equal([]);
      });
    },
  );

  scenario(
    'keeps reporting a change in the last byte of a large proposal until the change is accepted',
    async (world) => {
      const draft = (last) => {
        const data = new Uint8Array(100_000).fill(last, -1);
        return world.draft({
          actions: [rawAction(world.token, 'note', world.multisig, data)],
          fields: { expiration: '2100-01-01T00:00:00' },
        });
      };
      const [first, second] = [await draft(1), await draft(2)];
      const fingerprints = new Fingerprints(world.bob);
      const pass = () => {
        const view = new ChainView({ endpoint: new Endpoint(chain.provider, '', '') });
        return fingerprints.nextPage({ view, contract: world.contract }, [world.alice, world.dave]);
      };
      await first.propose();
      (await pass()).accept(() => true);
      expect((await pass()).changed).to.deep.equal([]);
      await world.push(first.cancelAction(), second.proposeAction());
      for (const isKnown of [false, true]) {
        const page = await pass();
        expect(page.changed).to.deep.equal([world.alice]);
        page.accept(() => isKnown);
      }
      expect((await pass()).changed).to.deep.equal([]);
    },
  );

  scenario('pauses for 28 gaps between two dry runs', async (world) => {
    await world.propose();
    const times = [];
    const provider = watchingDryRuns(chain.provider, () => void times.push(Date.now()));
    await watching(
      world,
      provider,
      async () => {
        while (times.length < 4) await sleep(5);
      },
      { gap: 10 },
    );
    for (let i = 1; i < times.length; i++) expect(times[i] - times[i - 1]).to.be.at.least(280);
  });

  scenario('says once that it is slower on a node that refuses the probe, and still works', async (world) => {
    const first = await world.propose();
    const provider = refusingProbe(chain.provider);
    await watching(world, provider, async ({ next, warnings }) => {
      expect(await next()).to.deep.equal(['requested sendtofund']);
      await world.push(
        first.cancelAction(),
        (await world.draft({ actions: [world.transfer(9)] })).proposeAction(),
      );
      expect(await next(2)).to.deep.equal(['ended sendtofund', 'requested sendtofund']);
      while (provider.runs.length < 3) await sleep(5);
      expect(warnings).to.deep.equal(['slow_watch']);
    });
  });

  emulatorScenario('reports the end of a delay and an expiration as time passes', async (world) => {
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

  scenario('survives an outage, warns once, and forgets proposals that have ended', async (world) => {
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
      // The approvals may have been read just before the cancel. They are then dropped at the next count.
      for (let tries = 0; tries < 1000 && watch.approvalRows.size > 0; tries++) await sleep(5);
      expect([watch.tracker.proposers, watch.approvalRows.size]).to.deep.equal([[], 0]);
    });
  });
});
