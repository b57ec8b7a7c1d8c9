import { expect } from 'chai';
import { authority, linkAuth, rawAction, setCode, updateAuth } from '../../harness/builders.js';
import { TOKEN } from '../../harness/contracts.js';
import { fillWithProposals } from '../../harness/crowd.js';
import { letters } from '../../harness/world.js';
import { numberOf } from '../../src/antelope/names.js';
import { differsMaterially } from '../../src/review/compare.js';
import { clientOf, prepare } from '../support/client.js';
import { refusingProbe } from '../support/dry-runs.js';
import { answerOf, blocking, edited } from '../support/providers.js';
import { ownFindings } from '../support/review.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

/** The findings that these tests are about. */
function queueFindings(examination) {
  const own = ownFindings(examination);
  return examination.findings.filter((each) => !own.includes(each));
}

const gist = (examination) =>
  queueFindings(examination).map(({ code, other_proposal }) =>
    `${code} ${other_proposal?.proposal_name ?? ''}`.trim(),
  );
const textsOf = (examination) => queueFindings(examination).map(({ text }) => text);
const review = (world, { key }, provider?) => clientOf(world, provider).client.review(key);
const setActive = ({ multisig }, threshold, members) =>
  updateAuth(multisig, authority(threshold, [...members]), { signer: multisig });

describe('a review that knows the other open proposals', () => {
  scenario(
    'warns that adding eve would bring back dan, whom another proposal removes',
    async (world, signers) => {
      const [dan, eve] = (await world.createAccounts(['dan', 'eve'])).map((name) => `${name}@active`);
      await world.push(updateAuth(world.multisig, authority(2, [...signers, dan])));
      const removal = await world.approved({ name: 'removedan', actions: [setActive(world, 2, signers)] });
      const actions = [world.transfer(), setActive(world, 3, [...signers, dan, eve])];
      expect(gist(await prepare(world, { name: 'addeve', actions }))).to.deep.equal([
        'conflicting_change removedan',
      ]);
      const addition = await world.approved({ name: 'addeve', actions });

      const reviewed = await review(world, addition);
      const text = `Action 2 sets the permission ${world.multisig}@active, and so does the open proposal removedan by ${world.alice}. Whichever is executed last overwrites the other's change. If the other proposal is executed first, this one would then add ${dan} and ${eve} and set the threshold to 3. If this one is first, the other would then remove ${dan} and ${eve} and set the threshold to 2. Put the changes that you want into one proposal.`;
      expect(queueFindings(reviewed)).to.deep.equal([
        { code: 'conflicting_change', severity: 'caution', action: 2, text, other_proposal: removal.key },
      ]);
      expect(reviewed.warnings).to.include(text);
      expect(gist(await review(world, removal))).to.deep.equal(['conflicting_change addeve']);

      // The warning is true.
      await removal.exec();
      await addition.exec();
      const { permissions } = await clientOf(world).client.control(world.multisig);
      expect(permissions[1].tally.members.map(({ level }) => level)).to.include(dan);
    },
  );

  scenario('compares the last version that each proposal sets, and code too', async (world, signers) => {
    const [lower, same] = [setActive(world, 1, signers), setActive(world, 3, signers)];
    const code = setCode(world.multisig, TOKEN.wasm);
    await world.propose({ name: 'other', actions: [lower, same, code] });
    const found = textsOf(await review(world, await world.propose({ actions: [same, code] })));
    expect(found.map((text) => text.split(', and so')[0])).to.deep.equal([
      `Action 1 sets the permission ${world.multisig}@active`,
      `Action 2 sets the code of ${world.multisig}`,
    ]);
    for (const text of found) expect(text).to.include("the other's change. Put the changes");
  });

  scenario(
    'warns that a lower threshold makes a rejected payment ready',
    async (world, [alice, bob, carol]) => {
      const payment = await world.propose({ name: 'payment' });
      await world.push(
        payment.approveAction(alice),
        payment.unapproveAction(bob, 'No'),
        payment.unapproveAction(carol, 'No'),
      );
      await world.propose({ name: 'unapproved', actions: [world.transfer(1)] });
      await world.approved({ name: 'ready', actions: [world.transfer(2)] });
      const actions = [setActive(world, 1, [alice, bob, carol])];
      expect(gist(await prepare(world, { name: 'lower', actions }))).to.deep.equal([
        'makes_other_ready payment',
      ]);
      expect(gist(await prepare(world, { actions: [setActive(world, 1, [bob, carol])] }))).to.deep.equal([]);
      const lower = await world.approved({ name: 'lower', actions });

      const execution = (which) =>
        `Anyone could then execute ${which} proposal, although ${bob} and ${carol} declined it or withdrew.`;
      expect(textsOf(await review(world, lower))).to.deep.equal([
        `Once this proposal is executed, the open proposal payment by ${world.alice} will have enough approvals, which it does not have now. ${execution('that')} Its actions: Pay 10.0000 SYS from ${world.multisig} to ${world.fund} (tokens of ${world.token}). If that proposal should not run, have it cancelled or its approvals withdrawn first.`,
      ]);
      const rejected = await review(world, payment);
      expect([rejected.rejected, gist(rejected)]).to.deep.equal([true, ['made_ready_by_other lower']]);
      expect(textsOf(rejected)[0]).to.include(execution('this'));

      await lower.exec();
      await payment.exec();
      expect(await world.balance()).to.equal(10);
    },
  );

  scenario(
    'warns if a new weight, wait, link or nested threshold makes another proposal ready',
    async (world, [alice, bob, carol]) => {
      const { multisig, token, dave } = world;
      const readied = async (action, request = {}) =>
        queueFindings(await prepare(world, { actions: [action], ...request })).filter(
          ({ code }) => code === 'makes_other_ready',
        );
      const delayed = await world.propose({ name: 'delayed', delay: 600 });
      await delayed.approve(alice);
      const weights = authority(2, { [alice]: 2, [bob]: 1 });
      const [heavier] = await readied(updateAuth(multisig, weights, { signer: multisig }));
      expect(heavier.text).to.include(
        'Anyone could then execute that proposal. Its delay of 10m may already have passed by then.',
      );
      const waitOf = (seconds) =>
        updateAuth(multisig, authority(2, [alice, bob], [[seconds, 1]]), { signer: multisig });
      expect([(await readied(waitOf(600))).length, (await readied(waitOf(601))).length]).to.deep.equal([
        1, 0,
      ]);
      await world.propose({ name: 'unapproved', delay: 600 });
      const waitAlone = updateAuth(multisig, authority(1, [bob], [[600, 1]]), { signer: multisig });
      expect((await readied(waitAlone)).map(({ other_proposal }) => other_proposal)).to.deep.equal([
        delayed.key,
      ]);
      await delayed.cancel();

      // This payment lost its link after it was approved.
      const spender = `${multisig}@spend`;
      await world.push(updateAuth(spender, authority(1, [alice])), linkAuth(spender, token, 'transfer'));
      const small = rawAction(token, 'transfer', spender, world.transfer().data);
      const unlinked = await world.propose({ name: 'unlinked', requested: [alice], actions: [small] });
      await unlinked.approve(alice);
      await world.push(linkAuth(multisig, token, 'transfer'));
      expect(
        await readied(linkAuth(spender, token, 'transfer'), { request: [`${multisig}@owner`] }),
      ).to.have.length(1);
      await unlinked.cancel();

      // Carol is a multisig herself, and the proposal that changes her does not name the treasury.
      await world.push(updateAuth(carol, authority(2, [dave, world.fund])));
      const nested = await world.propose({ name: 'nested', requested: [alice, dave, world.fund] });
      await nested.approve(alice, dave);
      const lowering = updateAuth(carol, authority(1, [dave, world.fund]), { signer: carol });
      expect(
        (await readied(lowering, { proposer: dave })).map(({ other_proposal }) => other_proposal),
      ).to.deep.equal([nested.key]);
    },
  );

  scenario(
    'warns of an invoice that is proposed under two names, but only notes it if the memo differs',
    async (world) => {
      const actions = [world.transfer(1), world.transfer(5, 'Invoice 17'), world.transfer(6, 'Invoice 18')];
      await world.propose({ name: 'first', proposer: world.bob, actions: actions.slice(1) });
      await world.propose({ name: 'similar', actions: [world.transfer(5, 'Invoice 19')] });
      const expected = ['payment_proposed_twice first', 'similar_proposal similar'];
      expect(gist(await prepare(world, { actions }))).to.deep.equal(expected);
      const reviewed = await review(world, await world.propose({ actions }));
      const pays = `Action 2 pays 5.0000 SYS from ${world.multisig} to ${world.fund}, and so does the open proposal`;
      expect(textsOf(reviewed)).to.deep.equal([
        `${pays} first by ${world.bob}, with the same memo. The two proposals have 1 more payment like this in common. If both are executed, the money is paid twice. Check that this is intended.`,
        `${pays} similar by ${world.alice}, with a different memo. Check that the payments are not for the same invoice.`,
      ]);
    },
  );

  scenario(
    'ignores what has expired, and what no signer has proposed or approved',
    async (world, [alice, bob, carol]) => {
      const byDave = (name) =>
        world.propose({ name, proposer: world.dave, requested: [alice, bob, carol, world.dave] });
      await (await byDave('stranger')).approve(world.dave);
      await (await byDave('stolen')).approve(carol);
      await world.invalidate(world.carol);
      const stale = await world.propose({ name: 'stale', expiresIn: 1 });
      const proposal = await world.propose();
      await chain.wait(2000);
      const before = await review(world, proposal);
      expect([gist(before), gist(await review(world, stale))]).to.deep.equal([[], []]);

      await (await byDave('adopted')).approve(bob);
      const after = await review(world, proposal);
      expect(gist(after)).to.deep.equal(['payment_proposed_twice adopted']);
      await (await byDave('again')).approve(bob);
      expect([
        differsMaterially(before, after),
        differsMaterially(after, await review(world, proposal)),
      ]).to.deep.equal([true, true]);
    },
  );

  scenario(
    'notes a proposer who is not a signer, even if the proposal also acts for the proposer',
    async (world, signers) => {
      const actions = [rawAction(world.fund, 'note', world.dave), world.transfer()];
      const text = `The proposer, ${world.dave}, is not a signer of ${world.multisig}, which this proposal acts for. Anyone can make a proposal, so check that you know who is asking.`;
      const expected = [{ code: 'outside_proposer', severity: 'note', action: null, text }];
      expect(
        queueFindings(await prepare(world, { proposer: world.dave, actions: [world.transfer()] })),
      ).to.deep.equal(expected);
      const proposal = await world.propose({
        proposer: world.dave,
        requested: [...signers, world.dave],
        actions,
      });
      expect(queueFindings(await review(world, proposal))).to.deep.equal(expected);
    },
  );

  scenario("without the probe, compares only the signers' proposals, and says so", async (world, [, bob]) => {
    await fillWithProposals(world, 30, 1);
    await world.propose({ name: 'members', proposer: world.carol });
    await (await world.propose({ name: 'adopted', proposer: world.dave })).approve(bob);
    const proposal = await world.propose();
    expect(gist(await review(world, proposal))).to.deep.equal([
      'payment_proposed_twice adopted',
      'payment_proposed_twice members',
    ]);
    for (const provider of [refusingProbe(chain.provider), blocking(chain.provider, /compute_transaction/)]) {
      const reviewed = await review(world, proposal, provider);
      expect(gist(reviewed)).to.deep.equal(['payment_proposed_twice members', 'queue_unread']);
      expect(textsOf(reviewed)[1]).to.include('only the proposals that signers have made were compared');
      expect(provider.seen.length).to.be.below(40);
    }
  });

  scenario("compares only the signers' proposals if the proposers cannot be listed", async (world) => {
    const provider = edited(chain.provider, (name) =>
      name === 'get_table_by_scope' ? answerOf({}, 403) : undefined,
    );
    await world.propose({ name: 'members', proposer: world.carol });
    const reviewed = await review(world, await world.propose(), provider);
    expect([reviewed.dry_run.outcome, gist(reviewed)]).to.deep.equal([
      'succeeds',
      ['payment_proposed_twice members', 'queue_unread'],
    ]);
    expect(textsOf(reviewed)[1]).to.match(/^The review may have missed a conflict .* HTTP 403/);
  });

  scenario(
    'names a weight and a wait that the order would change, and a memo that is only nearly the same',
    async (world, [alice, bob, carol]) => {
      await world.propose({
        name: 'other',
        actions: [setActive(world, 2, [alice, bob]), world.transfer(1, 'INV-17')],
      });
      const heavier = authority(2, { [alice]: 2, [bob]: 1, [carol]: 3 }, [[3600, 1]]);
      const actions = [
        updateAuth(world.multisig, heavier, { signer: world.multisig }),
        world.transfer(1, 'inv17'),
      ];
      const [change, payment] = textsOf(await prepare(world, { actions }));
      expect(change).to.include(
        `then add ${carol} with weight 3 and a wait of 1h and change the weight of ${alice} to 2. If`,
      );
      expect(change).to.include(
        `then remove ${carol} and a wait of 1h and change the weight of ${alice} to 1. Put`,
      );
      expect(payment).to.include('with nearly the same memo. If both');
    },
  );

  scenario(
    'does not let a signer of one account cause a finding about a different account',
    async (world, signers) => {
      await world.push(updateAuth(`${world.dave}@bait`, authority(1, [world.multisig])));
      const copied = [world.transfer(), setActive(world, 1, signers)];
      await world.propose({ name: 'copy', proposer: world.dave, actions: copied });
      const actions = [...copied, rawAction(world.fund, 'note', world.dave)];
      const proposal = await world.propose({ requested: [...signers, world.dave], actions });
      await proposal.approve(signers[0]);
      expect(gist(await review(world, proposal))).to.deep.equal([]);
    },
  );

  scenario(
    "reads the proposer's other proposals even if the list of proposers is out of date",
    async (world) => {
      await world.propose({ name: 'old' });
      const stale = await chain.provider.call({
        path: '/v1/chain/get_table_by_scope',
        method: 'POST',
        params: { code: world.contract, table: 'proposal' },
      });
      const provider = edited(chain.provider, (name) => (name === 'get_table_by_scope' ? stale : undefined));
      expect(gist(await review(world, await world.propose(), provider))).to.deep.equal([
        'payment_proposed_twice old',
      ]);
    },
  );

  scenario('still compares what it has read when the search fails later', async (world, signers) => {
    await (await world.propose({ name: 'payment' })).approve(signers[0]);
    const large = rawAction(world.fund, 'note', world.multisig, new Uint8Array(40_000));
    await world.propose({ name: 'large', proposer: world.carol, actions: [large] });
    const provider = edited(chain.provider, (_, { scope }) =>
      scope === String(numberOf(world.carol)) ? answerOf({}, 403) : undefined,
    );
    const lower = await world.propose({ actions: [setActive(world, 1, signers)] });
    expect(gist(await review(world, lower, provider))).to.deep.equal([
      'makes_other_ready payment',
      'queue_unread',
    ]);
  });

  scenario('stays short when a signer proposes the same payment many times', async (world) => {
    const drafts = await Promise.all(Array.from({ length: 13 }, (_, i) => world.draft({ name: letters(i) })));
    await world.pushMany(drafts.map((draft) => draft.proposeAction()));
    const texts = textsOf(await review(world, drafts[0]));
    expect(texts).to.have.length(11);
    expect(texts[10]).to.equal(
      `There are more findings of this kind, about aal by ${world.alice} and aam by ${world.alice}. Check each proposal.`,
    );
    await world.push(drafts[11].cancelAction(), drafts[12].cancelAction());
    expect(textsOf(await review(world, drafts[0]))).to.have.length(10);
  });
});
