import { expect } from 'chai';
import { abiAction, authority, linkAuth, setCode, unlinkAuth, updateAuth } from '../../harness/builders.js';
import { TOKEN } from '../../harness/contracts.js';
import { letters } from '../../harness/world.js';
import { clientOf, errorOf } from '../support/client.js';
import { answerOf, edited, refusalOf } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const queueOf = (world, provider?) => clientOf(world, provider).client.queue(world.multisig);
const byName = (entries, read) =>
  Object.fromEntries(entries.map((entry) => [entry.proposal_name, read(entry)]));
const conflictsIn = (entries) =>
  byName(entries, ({ conflicts }) =>
    conflicts.map(({ proposal_name, kinds }) => `${proposal_name} ${kinds}`),
  );

describe("an account's queue", () => {
  scenario(
    "lists ready proposals first, names who can still approve, and sets strangers' proposals apart",
    async (world, [alice, bob, carol]) => {
      let amount = 0;
      const draft = (name, more = {}) => ({ name, actions: [world.transfer(++amount)], ...more });
      await world.propose(draft('stranger', { proposer: world.dave, expiresIn: 100 }));
      const rejected = await world.propose(draft('rejected', { expiresIn: 200 }));
      await world.push(rejected.unapproveAction(bob, ''), rejected.unapproveAction(carol, ''));
      await (await world.propose(draft('adopted', { proposer: world.dave, expiresIn: 300 }))).approve(bob);
      await world.propose(draft('narrow', { requested: [alice, carol], expiresIn: 400 }));
      await world.approved(draft('delayed', { delay: 60, expiresIn: 500 }));
      await world.approved(draft('ready'));
      await world.propose(draft('expired', { expiresIn: 1 }));
      const income = abiAction(TOKEN.abi, world.token, 'transfer', world.fund, {
        from: world.fund,
        to: world.multisig,
        quantity: '1.0000 SYS',
        memo: '',
      });
      await world.propose({ name: 'income', requested: [world.fund], actions: [income] });
      await chain.wait(2000);

      const queue = await queueOf(world);
      expect(
        queue.map(({ proposal_name, state, set_apart, missing }) => [
          proposal_name,
          state,
          set_apart,
          missing,
        ]),
      ).to.deep.equal([
        ['ready', 'ready', false, []],
        ['adopted', 'pending', false, [alice, carol]],
        ['narrow', 'pending', false, [alice, carol]],
        ['delayed', 'waiting', false, []],
        ['rejected', 'pending', false, [alice, bob, carol]],
        ['stranger', 'pending', true, [alice, bob, carol]],
      ]);
      const listed = await clientOf(world).client.list();
      for (const entry of queue) {
        expect(entry).to.deep.include(listed.find((each) => each.proposal_name === entry.proposal_name));
      }
      expect(await clientOf(world).client.queue(`${world.multisig}@owner`)).to.deep.equal(queue);
    },
  );

  scenario(
    'recognises signers at any depth and of any permission, and ignores approvals that do not count',
    async (world, [alice, bob, carol]) => {
      const [deep, keeper] = await world.createAccounts(['deep', 'keeper']);
      await world.push(
        updateAuth(`${world.multisig}@claim`, authority(1, [keeper])),
        updateAuth(world.carol, authority(1, [deep])),
      );
      const requested = [alice, bob, carol, world.dave];
      const byDave = (name) => world.propose({ name, proposer: world.dave, requested });
      await world.propose({ name: 'deep', proposer: deep });
      await world.propose({ name: 'keeper', proposer: keeper });
      await (await byDave('selfmade')).approve(world.dave);
      await (await byDave('declined')).unapprove(alice, 'no');
      await (await byDave('stolen')).approve(bob);
      await world.invalidate(world.bob);
      expect(byName(await queueOf(world), ({ set_apart }) => set_apart)).to.deep.equal({
        deep: false,
        keeper: false,
        selfmade: true,
        declined: true,
        stolen: true,
      });
    },
  );

  scenario(
    'does not set apart a proposal that a wait lets pass without any signer',
    async (world, signers) => {
      await world.push(updateAuth(world.multisig, authority(1, [...signers], [[600, 1]])));
      await (
        await world.propose({ proposer: world.dave, requested: [world.dave], delay: 600 })
      ).approve(world.dave);
      expect((await queueOf(world))[0]).to.include({ state: 'waiting', set_apart: false });
    },
  );

  scenario(
    'finds two proposals that set the same permission, link or code',
    async (world, [alice, bob, carol]) => {
      const { multisig, token } = world;
      const signer = multisig;
      const actions = {
        adda: updateAuth(multisig, authority(2, [alice, bob, carol, world.dave]), { signer }),
        addb: updateAuth(multisig, authority(2, [alice, bob]), { signer }),
        child: updateAuth(`${multisig}@pay`, authority(1, [alice]), { signer }),
        link: linkAuth(multisig, token, 'transfer'),
        unlink: unlinkAuth(multisig, token, 'transfer'),
        linkother: linkAuth(multisig, token, 'issue'),
        code: setCode(multisig, TOKEN.wasm),
        nocode: setCode(multisig, new Uint8Array()),
      };
      for (const [name, action] of Object.entries(actions)) {
        action.authorization = actions.adda.authorization;
        if (name === 'unlink') await world.push(linkAuth(multisig, token, 'transfer'));
        await world.propose({ name, actions: [action] });
      }
      await world.propose({ name: 'alarm', proposer: world.dave, actions: [actions.child] });
      expect(conflictsIn(await queueOf(world))).to.deep.equal({
        adda: ['addb permission'],
        addb: ['adda permission'],
        child: [],
        link: ['unlink link'],
        unlink: ['link link'],
        linkother: [],
        code: ['nocode code'],
        nocode: ['code code'],
        alarm: [],
      });
    },
  );

  scenario(
    'compares a change with the current permission, so an outdated proposal shows the signer that it would add back',
    async (world, [alice, bob, carol]) => {
      const { multisig, dave } = world;
      const set = (level, threshold, members) =>
        updateAuth(level, authority(threshold, members), { signer: multisig });
      await world.approved({ name: 'add', actions: [set(multisig, 2, [alice, bob, carol, dave])] });
      await (await world.approved({ name: 'remove', actions: [set(multisig, 2, [alice, bob])] })).exec();
      await world.propose({
        name: 'more',
        actions: [set(`${multisig}@pay`, 1, [bob]), set(multisig, 2, [alice, bob])],
      });
      expect(byName(await queueOf(world), (entry) => entry.permission_changes)).to.deep.equal({
        add: [`In ${multisig}@active, this proposal would add ${carol} and ${dave}@active.`],
        more: [
          `This proposal would create the permission ${multisig}@pay. It would add ${bob} and set the threshold to 1.`,
          `This proposal would leave ${multisig}@active as it is now.`,
        ],
      });
    },
  );

  scenario(
    'finds the same payment in two proposals, but not a payment with a different memo',
    async (world) => {
      const pay = (name, ...actions) => world.propose({ name, actions });
      await pay('first', world.transfer(5, 'Invoice #17'));
      await pay('second', world.transfer(1), world.transfer(5, ' invoice17'));
      await pay('next', world.transfer(5, 'Invoice #1-7'));
      await pay('twice', world.transfer(2), world.transfer(2));
      const queue = await queueOf(world);
      expect(conflictsIn(queue)).to.deep.equal({
        first: ['second payment'],
        second: ['first payment'],
        next: [],
        twice: [],
      });
      expect(byName(queue, ({ warnings }) => warnings).first).to.deep.equal([
        `This proposal makes the same payment as second by ${world.alice}: 5.0000 SYS from ${world.multisig} to ${world.fund}. If both are executed, the money is paid twice. Check whether one is a duplicate.`,
      ]);
    },
  );

  scenario('warns when several proposals together spend more than the balance', async (world) => {
    const pay = (name, amount, more = {}) =>
      world.propose({ name, actions: [world.transfer(amount)], ...more });
    await pay('a', 40);
    await pay('b', 60);
    await pay('stranger', 99, { proposer: world.dave });
    await pay('stale', 98, { expiresIn: 1 });
    await chain.wait(2000);
    expect(conflictsIn(await queueOf(world))).to.deep.equal({ a: [], b: [], stranger: [] });
    await pay('c', 0.0001);
    const queue = await queueOf(world);
    expect(conflictsIn(queue)).to.deep.equal({
      a: ['b balance', 'c balance'],
      b: ['a balance', 'c balance'],
      c: ['b balance', 'a balance'],
      stranger: [],
    });
    expect(queue[0].warnings[0]).to.include(
      `this proposal pays 100.0001 SYS, but ${world.multisig} has 100.0000 SYS`,
    );

    const hiding = edited(chain.provider, (_, { table }) =>
      table === 'accounts' ? refusalOf('contract_table_query_exception', 'no', 3060003) : undefined,
    );
    const [unknown] = await queueOf(world, hiding);
    expect([unknown.conflicts, unknown.warnings.length]).to.deep.equal([[], 1]);
    expect(unknown.warnings[0]).to.include('could not be read');
  });

  scenario('keeps each entry short when a signer proposes the same thing many times', async (world) => {
    const actions = Array.from({ length: 8 }, (_, i) => world.transfer(1, `row ${i}`));
    const drafts = await Promise.all(
      Array.from({ length: 120 }, (_, i) => world.draft({ name: letters(i), actions })),
    );
    await world.pushMany(drafts.map((draft) => draft.proposeAction()));
    for (const { conflicts, warnings } of await queueOf(world)) {
      expect([conflicts.length, warnings.length]).to.deep.equal([100, 2]);
      expect(warnings[0]).to.include('and 115 other proposals, this proposal pays 960.0000 SYS');
      expect(warnings[1]).to.include('the same 8 payments');
    }
  });
});

describe('an inbox', () => {
  scenario(
    'with the all option, also lists what the account approved or proposed, with ready proposals first',
    async (world, [alice, bob, carol]) => {
      const { client } = clientOf(world);
      await world.propose({ name: 'asked' });
      await (await world.propose({ name: 'approved' })).approve(bob);
      await world.propose({ name: 'other', requested: [alice, carol] });
      await world.approved({ name: 'ready' });
      await world.propose({ name: 'own', proposer: world.bob, requested: [alice, carol] });
      await (
        await world.propose({ name: 'ownready', proposer: world.bob, requested: [alice, carol] })
      ).approve(alice, carol);
      await world.propose({ name: 'stale', proposer: world.bob, expiresIn: 1 });
      await chain.wait(2000);
      const gist = ({ proposal_name, levels, approved_as }) => [proposal_name, levels, approved_as];
      expect((await client.inbox(bob)).map(gist)).to.deep.equal([['asked', [bob], []]]);
      expect((await client.inbox(bob, undefined, undefined, { all: true })).map(gist)).to.deep.equal([
        ['ready', [], [bob]],
        ['ownready', [], []],
        ['approved', [], [bob]],
        ['asked', [bob], []],
        ['own', [], []],
      ]);
    },
  );

  scenario("asks again when a back end shows none of the account's own proposals", async (world) => {
    await world.propose();
    const seen = new Set();
    const lagging = edited(chain.provider, (name, { table }) =>
      name === 'get_table_rows' && !seen.has(table) && seen.add(table)
        ? answerOf({ rows: [], more: false })
        : undefined,
    );
    expect(await clientOf(world, lagging).client.inbox(world.alice)).to.have.length(1);
  });

  scenario('refuses an account that does not exist, as a queue and a watch do', async (world) => {
    const { client } = clientOf(world);
    for (const call of [
      client.inbox('nobody'),
      client.queue('nobody@msig'),
      client.watch('nobody', () => {}),
    ].map((each) => errorOf(each, 'input'))) {
      expect(await call).to.include({
        code: 'unknown_account',
        message: 'The account nobody does not exist.',
      });
    }
  });
});
