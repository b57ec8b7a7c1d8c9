import { expect } from 'chai';
import { unlinkAuth } from '../../harness/builders.js';
import { linkAuth } from '../../src/antelope/builders.js';
import { renderReview } from '../../src/index.js';
import { clientOf, errorOf, errorText } from '../support/client.js';
import { FIRST_RELEASE } from '../support/released.js';
import { scenario } from '../support/scenario.js';

/** The level is left with links to these actions alone. */
const restrict = (world, level, ...names) =>
  world.push(
    unlinkAuth(level.split('@')[0], world.contract),
    ...names.map((name) => linkAuth(level, world.contract, name)),
  );

describe('saying no', () => {
  scenario(
    'shows in reviews, lists and inboxes, and rejects once the others cannot pass it',
    async (world, [alice, bob, carol]) => {
      const { client, send } = clientOf(world);
      const proposal = await world.propose();
      const decline = async (level, reason?) =>
        send(...(await client.prepareDecline(proposal.key, level, reason)).actions);
      await restrict(world, bob, 'approve', 'unapprove');
      await decline(bob);
      expect(await client.review(proposal.key)).to.deep.include({ declined: [bob], rejected: false });
      await decline(carol, 'Too much');
      const review = await client.review(proposal.key);
      for (const each of [review, ...(await client.list()), ...(await client.inbox(world.bob))]) {
        expect(each).to.deep.include({ state: 'pending', declined: [bob, carol], rejected: true });
      }
      expect(renderReview(review))
        .to.include(`Declined by  ${bob} and ${carol}: rejected`)
        .and.include(`[ ] +1 ${bob}: declined`);
      await proposal.approve(alice, bob);
      expect(await client.review(proposal.key)).to.deep.include({
        state: 'ready',
        declined: [carol],
        rejected: false,
      });
      expect(await errorText(decline(world.dave), 'refused')).to.include('was not requested');
      expect((await errorOf(decline(carol, 'é'.repeat(129)), 'input')).code).to.equal('too_large');
    },
  );

  scenario(
    'only withdraws on a contract that takes no reason, or says why it cannot',
    async (world, [alice, bob, carol]) => {
      const { client, send } = clientOf(world);
      const proposal = await world.approved();
      const { actions, notes } = await client.prepareDecline(proposal.key, alice, 'No');
      await send(...actions);
      expect([(await proposal.approvals()).provided, notes.length]).to.deep.equal([[bob], 1]);
      expect(await errorText(client.prepareDecline(proposal.key, carol), 'refused')).to.include(
        'cannot record a decline',
      );
    },
    { contract: FIRST_RELEASE },
  );
});

describe('an exec with an approval', () => {
  scenario(
    'comes only if that approval makes it ready, and the level may send it',
    async (world, [alice, bob, carol]) => {
      const { client, send, actions } = clientOf(world);
      const [proposal, delayed] = [
        await world.propose(),
        await world.propose({ name: 'delayed', delay: 60 }),
      ];
      const noteOf = async ({ key }, level) => (await client.prepareExecAfter(key, level)).notes.join();
      expect(await noteOf(proposal, alice)).to.include('needs more approvals');
      await Promise.all([proposal.approve(alice), delayed.approve(alice)]);
      expect(await noteOf(delayed, carol)).to.include('not ready yet');
      await restrict(world, bob, 'approve');
      expect(await noteOf(proposal, bob)).to.include(`it is ready, but ${bob} may not sign`);
      await send(
        actions.approve(proposal.key, carol, proposal.hash),
        ...(await client.prepareExecAfter(proposal.key, carol)).actions,
      );
      expect(await world.balance()).to.equal(10);
    },
  );

  scenario('blames the right one of the two', async (world, [alice, , carol]) => {
    const { send, actions } = clientOf(world);
    const proposal = await world.propose({ actions: [world.transfer(101)] });
    await proposal.approve(alice);
    const both = (hash) =>
      send(actions.approve(proposal.key, carol, hash), actions.exec(proposal.key, carol));
    expect((await errorOf(both('00'.repeat(32)), 'refused')).code).to.equal('hash_mismatch');
    expect(await errorText(both(proposal.hash), 'refused')).to.match(
      /overdrawn balance\n.*approval was not given/,
    );
    const again = send(proposal.proposeAction(), actions.approve(proposal.key, alice, proposal.hash));
    expect((await errorOf(again, 'refused')).code).to.equal('proposal_exists');
  });
});
