import { expect } from 'chai';
import { setRamQuota } from '../../harness/builders.js';
import { call, ramUsage } from '../../harness/chain.js';
import { letters } from '../../harness/world.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

describe('rows', () => {
  scenario('cost the proposer their bytes, and 112 for each row and table', async (world) => {
    const before = await ramUsage(chain, world.alice);
    const proposal = await world.propose();
    const transaction = 13 + 2 + (16 + 17 + 1 + 33) + 1;
    const rows = 8 + 1 + transaction + 1 + (11 + 3 * 24);
    expect(await ramUsage(chain, world.alice)).to.equal(before + rows + 4 * 112);

    await proposal.approve(world.signers[1]);
    for (const table of ['proposal', 'approvals2']) {
      const query = { code: world.contract, scope: world.alice, table, json: true, show_payer: true };
      const [row] = (await call(chain.provider, 'get_table_rows', query)).rows;
      expect([row.payer, row.data.proposal_name]).to.deep.equal([world.alice, 'sendtofund']);
    }
  });

  scenario('are padded only where the two list lengths can grow', async (world, signers) => {
    for (const [levels, lengthBytes] of [
      [127, 2],
      [128, 3],
      [255, 3],
      [256, 4],
    ]) {
      const requested = [...signers, ...Array.from({ length: levels - 3 }, (_, i) => letters(i))];
      const proposal = await world.propose({ name: letters(levels), requested });
      expect((await proposal.rawRow('approvals2')).length / 2).to.equal(9 + lengthBytes + 24 * levels);
    }
  });

  scenario(
    'can be approved, unapproved and executed when the proposer is out of RAM',
    async (world, [alice, bob, carol]) => {
      const proposal = await world.propose({ delay: 1, description: 'no room left' });
      await world.push(setRamQuota(world.alice, await ramUsage(chain, world.alice)));
      await world.refuses(() => world.propose({ name: 'other' }), 'ram_usage_exceeded');
      await proposal.approve(alice, bob, carol);
      await proposal.unapprove(bob);
      await chain.wait(1500);
      await proposal.exec();
      expect(await world.balance()).to.equal(10);
    },
  );
});
