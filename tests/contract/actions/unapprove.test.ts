import { expect } from 'chai';
import {
  authority,
  deleteAuth,
  linkAuth,
  rawAction,
  unlinkAuth,
  updateAuth,
} from '../../../harness/builders.js';
import { HOUR } from '../../../harness/world.js';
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
