import { expect } from 'chai';
import { deleteAuth, unlinkAuth } from '../../../harness/builders.js';
import { ramUsage } from '../../../harness/chain.js';
import { HOUR } from '../../../harness/world.js';
import { authority, linkAuth, rawAction, updateAuth } from '../../../src/antelope/builders.js';
import { join } from '../../support/probe.js';
import { emulatorScenario, scenario } from '../../support/scenario.js';
import { chain } from '../../support/suite.js';

describe('unapprove', () => {
  scenario(
    'works when a declared permission is gone, and the authority check throws',
    async (world, signers) => {
      const spend = `${world.multisig}@spend`;
      await world.push(updateAuth(spend, authority(2, [...signers])), linkAuth(spend, world.token));
      const proposal = await world.approved({
        delay: 60,
        actions: [rawAction(world.token, 'transfer', spend)],
      });
      await world.push(unlinkAuth(world.multisig, world.token), deleteAuth(spend));
      await world.refuses(() => proposal.exec(), 'permission_query_exception');

      await proposal.unapprove(signers[0]);
      expect((await proposal.approvals()).provided).to.deep.equal([signers[1]]);
      await proposal.cancel();
    },
  );

  scenario('withdraws an approval that was invalidated', async (world, [alice, bob, carol]) => {
    const proposal = await world.approved();
    await world.invalidate(world.alice);
    await proposal.unapprove(alice);
    expect(await proposal.approvals()).to.deep.include({ requested: [carol, alice], provided: [bob] });
  });

  emulatorScenario('works after the expiration', async (world, [alice, bob]) => {
    const proposal = await world.approved();
    await chain.wait(2 * HOUR);
    await proposal.unapprove(alice);
    expect((await proposal.approvals()).provided).to.deep.equal([bob]);
  });
});

describe('unapprove with a reason', () => {
  scenario(
    'lets a requested permission decline without using RAM, and approve later',
    async (world, [alice, bob, carol]) => {
      const proposal = await world.propose();
      const [ram, row] = [await ramUsage(chain, world.alice), await proposal.rawRow('proposal')];
      await world.refuses(() => proposal.unapprove(bob), 'no approval previously granted');
      await proposal.unapprove(bob, '');
      const { requested, requestedTimes } = await proposal.approvals();
      expect([requested, requestedTimes.map(Boolean)]).to.deep.equal([
        [alice, carol, bob],
        [false, false, true],
      ]);
      await proposal.unapprove(bob, 'é'.repeat(128));
      expect([await ramUsage(chain, world.alice), await proposal.rawRow('proposal')]).to.deep.equal([
        ram,
        row,
      ]);
      await proposal.approve(alice, bob);
      await proposal.exec();
    },
  );

  scenario('withdraws an approval, and does not veto the proposal', async (world, [alice, bob, carol]) => {
    const proposal = await world.approved();
    await proposal.unapprove(alice, 'Wrong month');
    expect((await proposal.approvals()).provided).to.deep.equal([bob]);
    await proposal.approve(carol);
    await proposal.exec();
    expect(await world.balance()).to.equal(10);
  });

  scenario(
    'refuses an account that was not requested, the wrong signer, and a reason that is too long or not UTF-8',
    async (world, [alice]) => {
      const proposal = await world.approved();
      const sent =
        (signer, ...rest) =>
        () =>
          world.push(
            rawAction(
              world.contract,
              'unapprove',
              signer,
              join(proposal.unapproveAction(alice).data, ...rest),
            ),
          );
      await world.refuses(() => proposal.unapprove(world.dave, ''), 'no approval previously granted');
      await world.refuses(sent(world.dave, '00'), 'missing authority');
      await world.refuses(
        () => proposal.unapprove(alice, 'x'.repeat(257)),
        'reason is longer than 256 bytes',
      );
      await world.refuses(sent(alice, '01ff'), 'reason is not UTF-8');
      await world.refuses(sent(alice, '0000'), 'bytes after the last field');
    },
  );
});
