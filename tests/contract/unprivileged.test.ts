import { expect } from 'chai';
import { authority, updateAuth } from '../../harness/builders.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const unprivileged = { privileged: false };

const addCodePermission = (world, weight) => {
  const members = Object.fromEntries(world.signers.map((signer) => [signer, 1]));
  return world.push(
    updateAuth(world.multisig, authority(2, { ...members, [`${world.contract}@eosio.code`]: weight })),
  );
};

describe('an unprivileged contract', () => {
  scenario(
    'pays out for an account that granted eosio.code, and for no other',
    async (world) => {
      const proposal = await world.approved();
      await world.refuses(() => proposal.exec(), 'unsatisfied_authorization');
      await addCodePermission(world, 1);
      await world.refuses(() => proposal.exec(), 'unsatisfied_authorization');
      await addCodePermission(world, 2);
      await proposal.exec();
      expect(await world.balance()).to.equal(10);

      const other = await world.propose({
        actions: [world.transfer(1, '', world.fund)],
        requested: [world.fund],
      });
      await other.approve(world.fund);
      await world.refuses(() => other.exec(), 'unsatisfied_authorization');
    },
    unprivileged,
  );

  scenario(
    'does not let a proposal count that eosio.code permission as an approval',
    async (world, [alice]) => {
      await addCodePermission(world, 2);
      const code = `${world.contract}@eosio.code`;
      const proposal = await world.propose({ requested: [alice, code] });
      await proposal.approve(alice);
      await world.refuses(() => proposal.approve(code), 'non-existent permission');
      await world.refuses(() => proposal.exec(), 'transaction authorization failed');
    },
    unprivileged,
  );

  scenario(
    "runs a delayed proposal without billing the proposer for someone else's approval",
    async (world, signers) => {
      await addCodePermission(world, 2);
      const proposal = await world.propose({ proposer: world.dave, delay: 1, description: 'soon' });
      await proposal.approve(...signers);
      await proposal.unapprove(signers[0]);
      await chain.wait(1500);
      await proposal.exec();
      expect(await world.balance()).to.equal(10);
    },
    unprivileged,
  );
});
