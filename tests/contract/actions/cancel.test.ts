import { expect } from 'chai';
import { ramUsage } from '../../../harness/chain.js';
import { SECOND } from '../../../harness/world.js';
import { emulatorScenario } from '../../support/scenario.js';
import { chain } from '../../support/suite.js';

describe('cancel', () => {
  emulatorScenario(
    'is allowed for anyone from the first block after the second of expiration',
    async (world) => {
      const before = await ramUsage(chain, world.alice);
      const proposal = await world.approved({ expiresIn: 10, delay: 5, description: 'for the fund' });
      await chain.wait(10.5 * SECOND);
      await world.refuses(() => proposal.cancel(world.dave), 'cannot cancel until expiration');
      await chain.wait(0.5 * SECOND);
      await proposal.cancel(world.dave);
      expect(await ramUsage(chain, world.alice)).to.equal(before);
    },
  );
});
