// A name can be used again, so an outcome must never be taken from the name alone.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { startHyperion } from '../../harness/hyperion.js';
import { timelinesWithHash } from '../../src/activity/history/ending.js';
import { HttpProvider } from '../../src/chain/http.js';
import { clientOf, errorText } from '../support/client.js';
import { answerOf, edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain, onNode } from '../support/suite.js';
import { watching } from '../support/watching.js';

const hyperion = (version) => async (world) => {
  const { url, catchUp } = await startHyperion(chain.provider, world.contract, { version });
  let indexing = Promise.resolve();
  return edited(new HttpProvider(url, 5000), () => (indexing = indexing.then(catchUp)));
};

/** Each history API is up to date with the chain's last block whenever it is called. */
const HISTORY_APIS = {
  trace: async () => chain.provider,
  'Hyperion 3.3': hyperion('3.3'),
  'Hyperion 4': hyperion('4'),
};

/** Sends one transaction in a block of its own, and returns its id. */
async function step(world, ...actions) {
  if (!onNode) await chain.wait(500);
  const { transactionId } = await clientOf(world).send(...actions);
  if (!onNode) await chain.wait(500);
  return transactionId;
}

const approveAndExec = (proposal, [alice, , carol]) => [
  proposal.approveAction(alice),
  proposal.approveAction(carol),
  proposal.execAction(),
];

const gist = ({ event, hash, outcome, repeats }) => [
  event,
  hash,
  event === 'ended' ? outcome : repeats?.outcome,
];

for (const [kind, start] of Object.entries(HISTORY_APIS)) {
  describe(`an outcome from the history API (${kind})`, () => {
    const watched = async (world, body) =>
      watching(world, chain.provider, body, { history: await start(world), gap: 20 });

    scenario('is not taken from a later proposal with the same name', async (world, signers) => {
      const [large, trivial] = [await world.draft(), await world.draft({ actions: [world.transfer(1)] })];
      await watched(world, async ({ take }) => {
        const proposed = await step(world, large.proposeAction());
        await take();
        const ended = await step(
          world,
          large.cancelAction(),
          trivial.proposeAction(),
          ...approveAndExec(trivial, signers),
        );
        const events = await take();
        expect(events.map(gist)).to.deep.equal([['ended', large.hash, 'cancelled']]);
        expect(events[0]).to.include({ proposed_in: proposed, ended_in: ended });
        await step(world, large.proposeAction());
        expect((await take()).map(gist)).to.deep.equal([['requested', large.hash, undefined]]);
      });
    });

    scenario('is found for a proposal that is older than the search', async (world, signers) => {
      const history = await start(world);
      const large = await world.draft();
      await step(world, large.proposeAction());
      const trivial = await world.draft({ actions: [world.transfer(1)] });
      await chain.wait(17_000);
      const { client } = clientOf(world, chain.provider, { history });
      const previous = await client.review(large.key);
      await watching(
        world,
        chain.provider,
        async ({ take }) => {
          await take();
          await step(
            world,
            large.cancelAction(),
            trivial.proposeAction(),
            ...approveAndExec(trivial, signers),
          );
          expect((await take()).map(gist)).to.deep.equal([['ended', large.hash, 'cancelled']]);
        },
        { history, gap: 20 },
      );

      const adviceFor = (options) => errorText(client.review(large.key, options), 'refused');
      for (const options of [{ previous }, { hash: large.hash, since: '1m' }]) {
        expect(await adviceFor(options))
          .to.include('The proposal was cancelled by')
          .and.not.include('executed');
      }
      expect(await adviceFor({ hash: '00'.repeat(32), since: '1m' })).to.not.match(/executed|cancelled/);
      expect(await adviceFor({ since: '1m' }))
        .to.include(`${large.hash} was cancelled`)
        .and.include(`${trivial.hash} was executed`);
    });

    scenario(
      'is reported when the same transaction is proposed again, although the rows look unchanged',
      async (world, signers) => {
        const payment = await world.draft();
        const { hash } = payment;
        await watched(world, async ({ take }) => {
          await step(world, payment.proposeAction());
          await take();
          const again = await step(world, ...approveAndExec(payment, signers), payment.proposeAction());
          expect((await take(2)).map(gist)).to.deep.equal([
            ['ended', hash, 'executed'],
            ['requested', hash, 'executed'],
          ]);
          await step(world, payment.cancelAction());
          const events = await take();
          expect([events.map(gist), events[0].proposed_in]).to.deep.equal([
            [['ended', hash, 'cancelled']],
            again,
          ]);
          await step(world, payment.proposeAction());
          expect((await take()).map(gist)).to.deep.equal([['requested', hash, 'executed']]);
        });
      },
    );

    scenario(
      'adds a caution to every review of a repeated proposal, and to no other review',
      async (world, signers) => {
        const history = await start(world);
        const newClient = () => clientOf(world, chain.provider, { history }).client;
        const [client, since] = [newClient(), '1m'];
        const [payment, other] = [
          await world.draft(),
          await world.draft({ name: 'other', actions: [world.transfer(1)] }),
        ];
        await step(
          world,
          payment.proposeAction(),
          payment.cancelAction(),
          payment.proposeAction(),
          other.proposeAction(),
        );
        const first = await client.review(payment.key, { since });
        const executed = await step(world, ...approveAndExec(payment, signers), payment.proposeAction());
        const second = await client.review(payment.key, { since, previous: first });
        for (const { findings, warnings } of [
          second,
          await client.review(payment.key, { since, previous: second }),
          await newClient().review(payment.key, { since }),
        ]) {
          expect(findings.map(({ code }) => code)).to.deep.equal(['executed_before']);
          expect(warnings).to.deep.equal([findings[0].text]);
          expect(warnings[0]).to.include(executed).and.not.include('times');
        }
        expect([first.findings, (await client.review(other.key, { since })).findings]).to.deep.equal([
          [],
          [],
        ]);
      },
    );

    scenario(
      'is reported for a repeat that was proposed and executed between two polls',
      async (world, signers) => {
        const payment = await world.draft();
        await watched(world, async ({ take }) => {
          await step(world, payment.proposeAction());
          await take();
          await step(
            world,
            payment.cancelAction(),
            payment.proposeAction(),
            ...approveAndExec(payment, signers),
          );
          expect((await take(2)).map(({ outcome }) => outcome)).to.deep.equal(['cancelled', 'executed']);
        });
      },
    );
  });
}

describe('a transaction that is proposed again', () => {
  scenario('is noticed without a history API, because the approvals are gone', async (world) => {
    const payment = await world.approved();
    await watching(world, chain.provider, async ({ take }) => {
      await take();
      await world.push(payment.execAction(), payment.proposeAction());
      const events = await take(2);
      expect(events.map(gist)).to.deep.equal([
        ['ended', payment.hash, null],
        ['requested', payment.hash, null],
      ]);
      expect(events[1].repeats).to.deep.equal({ ...payment.key, outcome: null });
    });
  });

  scenario('is not reported after only a withdrawal or one stale answer', async (world, [alice, bob]) => {
    const payment = await world.propose();
    const stale = await payment.rawRow('approvals2');
    await payment.approve(alice, bob);
    let reads;
    const lagging = edited(chain.provider, (name, { table }) =>
      table === 'approvals2' && reads !== undefined && ++reads % 2 === 0
        ? answerOf({ rows: [stale], more: false })
        : undefined,
    );
    await watching(world, lagging, async ({ next }) => {
      await next();
      for (reads = 0; reads < 40;) await sleep(5);
      reads = undefined;
      await payment.unapprove(bob);
      await payment.approve(bob);
      await world.propose({ name: 'marker' });
      const events = [];
      while (!events.includes('requested marker')) events.push(...(await next()));
      expect(events.join()).to.not.include('ended');
    });
  });

  scenario(
    'is not mistaken for the earlier proposal when the history API is behind',
    async (world, [alice, bob]) => {
      const { url, catchUp } = await startHyperion(chain.provider, world.contract);
      const payment = await world.draft();
      await step(world, payment.proposeAction(), payment.approveAction(alice), payment.approveAction(bob));
      await catchUp();
      await step(world, payment.execAction(), payment.proposeAction());
      const { proposals } = await clientOf(world, chain.provider, { history: url }).client.history();
      expect(proposals.map(({ outcome }) => outcome)).to.deep.equal(['unknown']);
    },
  );
});

describe('a history API that is slow or down', () => {
  scenario('does not delay a polling review, which gets the history later', async (world) => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const { client } = clientOf(world, chain.provider, { history: edited(chain.provider, () => held) });
    const { key } = await world.propose();
    const previous = await client.review(key, { since: '5s', patience: 0 });
    expect(previous.findings[0].text).to.include('still being searched');
    release();
    expect((await client.review(key, { since: '5s', previous })).findings).to.deep.equal([]);
  });

  scenario('does not stop a review, which says what it could not check', async (world) => {
    const history = edited(chain.provider, () => answerOf({}, 404));
    const { findings } = await clientOf(world, chain.provider, { history }).client.review(
      (await world.propose()).key,
    );
    expect(findings.map(({ code }) => code)).to.deep.equal(['history_unread']);
  });

  scenario('is reported once, and the watch goes on without outcomes', async (world) => {
    const history = edited(chain.provider, () => answerOf({}, 404));
    const payment = await world.propose();
    await watching(
      world,
      chain.provider,
      async ({ take, warnings }) => {
        await take();
        while (history.seen.length < 12) await sleep(5);
        await payment.cancel();
        expect([(await take()).map(gist), warnings]).to.deep.equal([
          [['ended', payment.hash, null]],
          ['node_down'],
        ]);
      },
      { history },
    );
  });
});

describe('a timeline without a hash', () => {
  const at = (time) => time && { time: new Date(time).toISOString() };
  const timeline = (hash, proposed, ended) => ({ hash, proposed: at(proposed), ended: at(ended) });
  const seen = { from: 100, to: 110 };
  const isPicked = (timelines, since = 50) =>
    timelinesWithHash(timelines, { since }, 'ours', seen).includes(timelines[0]);

  it('is picked only if no other timeline could have been open when the proposal was seen', () => {
    expect(isPicked([timeline(null, null, 105), timeline('other', 106, 107)])).to.equal(true);
    expect(isPicked([timeline(null, null, 105), timeline('ours', 111, null)])).to.equal(true);
    expect(isPicked([timeline(null, null, 105), timeline('ours', 110, null)])).to.equal(false);
    expect(isPicked([timeline(null, null, 105), timeline(null, 106, 200)])).to.equal(false);
    expect(isPicked([timeline(null, null, 99)])).to.equal(false);
    expect(isPicked([timeline(null, 111, 200)])).to.equal(false);
    expect(isPicked([timeline(null, null, 200)], 101)).to.equal(false);
  });
});
