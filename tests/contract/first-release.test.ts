import { expect } from 'chai';
import { ramUsage } from '../../harness/chain.js';
import { MSIG } from '../../harness/contracts.js';
import { letters } from '../../harness/world.js';
import { setContract } from '../../src/antelope/builders.js';
import { FIRST_RELEASE } from '../support/released.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

describe('an upgrade from the wasm of commit 035b739', () => {
  scenario(
    'keeps open rows of every kind, and each can be declined and ended',
    async (world, [alice, bob, carol]) => {
      const council = await world.createAccounts(Array.from({ length: 260 }, (_, i) => `m${letters(i)}`));
      const expired = await world.propose({ name: 'expired', expiresIn: 2 });
      const voided = await world.approved({ name: 'voided' });
      await world.invalidate(world.bob);
      const withdrawn = await world.approved({ name: 'withdrawn' });
      await withdrawn.unapprove(alice);
      const open = [
        voided,
        withdrawn,
        await world.propose({ name: 'fresh' }),
        await world.approved({ name: 'described', description: 'déjà vu' }),
        await world.approved({ name: 'delayed', delay: 1 }),
        await world.propose({
          name: 'padded',
          delay: 1,
          description: 'x',
          requested: [...world.signers, ...council],
        }),
      ];
      await world.refuses(() => open[2].unapprove(carol, ''), 'bytes after the last field');
      await chain.wait(3000);
      const observe = async () => [
        await world.snapshot(),
        await Promise.all([expired, ...open].map((each) => each.status())),
      ];
      const before = await observe();
      await world.push(...setContract(world.contract, MSIG));
      expect(await observe()).to.deep.equal(before);

      for (const proposal of [expired, ...open]) await proposal.unapprove(carol, 'No');
      expect(await ramUsage(chain, world.alice)).to.equal(before[0][world.alice]);
      await voided.approve(bob);
      await withdrawn.approve(alice);
      for (const proposal of [open[2], open[5]]) await proposal.approve(alice, carol);
      await chain.wait(1500);
      for (const proposal of open) await proposal.exec();
      await expired.cancel(world.dave);
      expect(await world.balance()).to.equal(60);
    },
    { contract: FIRST_RELEASE },
  );
});
