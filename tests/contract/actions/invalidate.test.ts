import { expect } from 'chai';
import { ramUsage, rawRows } from '../../../harness/chain.js';
import { decode, timeOf } from '../../../harness/proposal.js';
import { emulatorScenario, scenario } from '../../support/scenario.js';
import { chain } from '../../support/suite.js';

const invalidation = (world, account) => world.action('invalidate', account, { account });

describe('invalidate', () => {
  scenario(
    "invalidates the approvals of all the account's permissions on every proposal, and nobody else's",
    async (world, signers) => {
      const first = await world.approved({ requested: [...signers, world.alice] });
      await first.approve(world.alice);
      const second = await world.approved({ proposer: world.bob });
      await world.invalidate(world.alice);
      expect(await first.status()).to.include({
        state: 'pending',
        approved: 1,
        invalidated: 2,
        outstanding: 1,
      });
      expect(await second.status()).to.include({
        state: 'pending',
        approved: 1,
        invalidated: 1,
        outstanding: 1,
      });
    },
  );

  scenario('bills the account for one row, the first time only', async (world) => {
    await world.invalidate(world.dave);
    const before = await ramUsage(chain, world.alice);
    await world.invalidate(world.alice);
    await world.invalidate(world.alice);
    expect(await ramUsage(chain, world.alice)).to.equal(before + 112 + 16);
  });

  scenario('follows the order of actions inside one transaction', async (world, [alice, bob]) => {
    const proposal = await world.propose();
    await proposal.approve(bob);
    const [approve, invalidate] = [proposal.approveAction(alice), invalidation(world, world.alice)];
    await world.push(approve, invalidate);
    expect(await proposal.state()).to.equal('pending');
    await world.push(invalidate, approve, invalidate);
    expect(await proposal.state()).to.equal('pending');
    await world.push(invalidate, invalidate, approve, proposal.execAction());
    expect(await world.balance()).to.equal(10);
  });

  emulatorScenario(
    "records the block's time, or a millisecond after the last invalidation",
    async (world, [alice]) => {
      const proposal = await world.propose();
      const now = await chain.now();
      const stamped = async () => {
        const [row] = await rawRows(chain, world.contract, world.contract, 'invals');
        const { account, last_invalidation_time } = decode('invalidation', row);
        return [account, timeOf(last_invalidation_time) - now];
      };
      await world.invalidate(world.alice);
      expect(await stamped()).to.deep.equal([world.alice, 0]);
      await world.invalidate(world.alice);
      await proposal.approve(alice);
      expect(await stamped()).to.deep.equal([world.alice, 1]);
      expect((await proposal.approvals()).providedTimes).to.deep.equal([now + 2]);
      await chain.wait(500);
      await world.invalidate(world.alice);
      expect(await stamped()).to.deep.equal([world.alice, 500]);
    },
  );
});
