import { expect } from 'chai';
import { authority, setContract, updateAuth } from '../../harness/builders.js';
import { MSIG } from '../../harness/contracts.js';
import { fillWithProposals } from '../../harness/crowd.js';
import { clientOf } from '../support/client.js';
import { answerOf, blocking, edited, inLockstep } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

describe('with a distant node', () => {
  async function roundTrips(world, { key }) {
    const provider = inLockstep(chain.provider);
    await clientOf(world, provider).client.review(key);
    return provider.roundTrips;
  }

  scenario('a review takes at most 4 round trips for 2 of 3, and 6 for 15 of 21', async (world) => {
    expect(await roundTrips(world, await world.approved())).to.be.within(2, 4);
    const council = await world.setCouncil(21, 15);
    await world.push(updateAuth(world.token, authority(1, [world.multisig])));
    const actions = setContract(world.token, MSIG);
    expect(
      await roundTrips(world, await world.propose({ name: 'upgrade', requested: council, actions })),
    ).to.be.within(2, 6);
  });

  scenario(
    'without the probe, an inbox reports entries as it finds them, starting with co-signers',
    async (world) => {
      await fillWithProposals(world, 20);
      const [last] = await world.createAccounts(['zed']);
      await world.push(updateAuth(world.multisig, authority(2, [...world.signers, last])));
      await world.propose({ proposer: last });
      const listed = answerOf({ accounts: [{ account_name: world.multisig, permission_name: 'active' }] });
      const provider = edited(blocking(chain.provider, /compute_transaction/), (name) =>
        name === 'get_accounts_by_authorizers' ? listed : undefined,
      );
      let read = 0;
      const readWhenFound = {};
      const entries = await clientOf(world, provider).client.inbox(
        world.bob,
        (done) => (read = done),
        ({ proposer }) => (readWhenFound[proposer] = read),
      );
      expect([entries.length, entries.at(-1).proposer]).to.deep.equal([201, last]);
      expect(readWhenFound[last]).to.be.below(8);
    },
  );
});
