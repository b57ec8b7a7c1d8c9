import { expect } from 'chai';
import { unlinkAuth } from '../../harness/builders.js';
import { level, linkAuth } from '../../src/antelope/builders.js';
import { keySigner, renderReview } from '../../src/index.js';
import { clientOf, errorOf, errorText } from '../support/client.js';
import { blocking } from '../support/providers.js';
import { FIRST_RELEASE } from '../support/released.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

/** Links the permission to only these actions of the contract. */
const restrict = (world, level, ...names) =>
  world.push(
    unlinkAuth(level.split('@')[0], world.contract),
    ...names.map((name) => linkAuth(level, world.contract, name)),
  );

describe('a decline', () => {
  scenario(
    'shows in reviews, lists and inboxes, and marks the proposal rejected once the other signers cannot pass it',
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
        .to.include(`Unapproved   ${bob} and ${carol} declined or withdrew an approval (rejected`)
        .and.include(`[ ] +1 ${bob}: declined`);
      await proposal.approve(alice, bob);
      expect(await client.review(proposal.key)).to.deep.include({
        state: 'ready',
        declined: [carol],
        rejected: false,
      });
      expect(await errorText(decline(world.dave), 'refused')).to.include('does not request approval from');
      expect((await errorOf(decline(carol, 'é'.repeat(129)), 'input')).code).to.equal('too_large');
    },
  );

  scenario(
    'only withdraws the approval on a contract that cannot record declines, and is refused if there is no approval',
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
    'is added only if the approval makes the proposal ready and the permission may sign exec',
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
      expect(await noteOf(proposal, bob)).to.include(`It is ready, but ${bob} may not sign`);
      await send(
        actions.approve(proposal.key, carol, proposal.hash),
        ...(await client.prepareExecAfter(proposal.key, carol)).actions,
      );
      expect(await world.balance()).to.equal(10);
    },
  );

  scenario('reports whether the approval or the exec failed', async (world, [alice, , carol]) => {
    const { send, actions } = clientOf(world);
    const proposal = await world.propose({ actions: [world.transfer(101)] });
    await proposal.approve(alice);
    const both = (hash) =>
      send(actions.approve(proposal.key, carol, hash), actions.exec(proposal.key, carol));
    expect((await errorOf(both('00'.repeat(32)), 'refused')).code).to.equal('hash_mismatch');
    expect(await errorText(both(proposal.hash), 'refused')).to.match(
      /overdrawn balance\n.*approval in the same transaction was not recorded/,
    );
    const again = send(proposal.proposeAction(), actions.approve(proposal.key, alice, proposal.hash));
    expect((await errorOf(again, 'refused')).code).to.equal('proposal_exists');
  });

  const INNER_FAILURES = {
    'transaction expired': () => chain.wait(4000),
    'hash mismatch': async (world, inner) => {
      const other = await world.draft({ ...inner.fields, actions: [world.transfer(99)] });
      await world.push(inner.cancelAction(), other.proposeAction());
    },
    'proposal not found': (world, inner) => inner.cancel(),
    'approval is not on the list of requested approvals': (world, inner) =>
      world.push(
        inner.cancelAction(),
        world.action('propose', world.alice, {
          ...inner.key,
          requested: [level(`${world.multisig}@owner`), ...world.signers.map(level)],
          trx: inner.fields.transaction,
        }),
      ),
  };
  for (const [message, breakInner] of Object.entries(INNER_FAILURES)) {
    scenario(
      `does not blame the outer proposal when an inner proposal fails with "${message}"`,
      async (world, [alice, , carol]) => {
        const multisig = `${world.multisig}@active`;
        const inner = await world.propose({
          name: 'inner',
          requested: [multisig],
          expiresIn: message.includes('expired') ? 3 : 3600,
        });
        const outer = await world.propose({
          name: 'outer',
          actions: [inner.approveAction(multisig, inner.hash)],
        });
        await outer.approve(alice);
        await breakInner(world, inner);
        const refusals = async (actionsOf) => {
          const errors = [];
          for (const provider of [chain.provider, blocking(chain.provider, /compute_transaction/)]) {
            const { client, actions } = clientOf(world, provider);
            for (const payer of [undefined, world.dave]) {
              errors.push(
                await errorOf(client.send(actionsOf(actions), keySigner([chain.key]), { payer }), 'refused'),
              );
            }
          }
          return errors;
        };
        const together = await refusals((actions) => [
          actions.approve(outer.key, carol, outer.hash),
          actions.exec(outer.key, carol),
        ]);
        await outer.approve(carol);
        for (const error of [...together, ...(await refusals(() => [outer.execAction(world.carol)]))]) {
          expect(error).to.include({ code: 'action_failed', message });
          expect(error.advice.join()).to.include(`the proposal inner by ${world.alice}, which`);
        }
      },
    );
  }

  scenario(
    'does not blame a proposal when a different action in the transaction fails',
    async (world, [alice, bob, carol]) => {
      const { send, actions } = clientOf(world);
      const [ready, other] = [
        await world.approved(),
        await world.propose({ name: 'other', actions: [world.transfer(2)] }),
      ];
      const refusalOf = (...list) => errorOf(send(...list), 'refused');
      expect((await refusalOf(world.transfer(1, '', world.dave), ready.execAction())).code).to.equal(
        'chain_refused',
      );
      const codeOf = async (...list) => (await refusalOf(...list)).code;
      const unsigned = world.action('approve', world.dave, { ...ready.key, level: level(carol) });
      expect([
        await codeOf(ready.unapproveAction(bob), ready.execAction()),
        await codeOf(unsigned, ready.execAction()),
        await codeOf(ready.approveAction(carol), ready.approveAction(carol), ready.execAction()),
        await codeOf(ready.execAction(), other.execAction()),
      ]).to.deep.equal(['chain_refused', 'chain_refused', 'chain_refused', 'not_enough_approvals']);
      const { code, advice } = await refusalOf(
        actions.approve(other.key, alice, ready.hash),
        actions.unapprove(ready.key, bob),
      );
      expect([code, advice[0].includes(other.hash)]).to.deep.equal(['hash_mismatch', true]);
    },
  );
});
