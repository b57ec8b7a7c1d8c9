import { expect } from 'chai';
import { rawAction, updateAuth } from '../../harness/builders.js';
import { cli } from '../../harness/cli.js';
import { serve } from '../../harness/server.js';
import { parsePublicKey } from '../../src/antelope/keys.js';
import { clientOf, errorText, prepare } from '../support/client.js';
import { answerOf, edited } from '../support/providers.js';
import { NULL_KEY } from '../support/sample-abi.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const locked = {
  threshold: 1,
  keys: [{ key: parsePublicKey(NULL_KEY), weight: 1 }],
  accounts: [],
  waits: [],
};

describe('a stranger', () => {
  scenario(
    'cannot break lists or reviews with the null key, which nobody can sign with',
    async (world, [alice, bob, carol]) => {
      const proposal = await world.approved();
      await world.push(updateAuth(`${world.bob}@owner`, locked), updateAuth(carol, locked));
      const { client, send } = clientOf(world);
      expect((await client.list())[0])
        .to.include({ state: 'ready' })
        .and.not.have.property('unweighed');
      await send(proposal.unapproveAction(bob));
      const review = await client.review(proposal.key);
      expect(review.could_complete).to.deep.equal([bob]);
      expect(review.warnings.join()).to.include(`${carol} can never approve`);
      expect((await prepare(world)).requested).to.deep.equal([alice, bob]);

      await world.push(updateAuth(bob, locked, { signer: bob }));
      expect(await client.review(proposal.key)).to.deep.include({ can_pass: false, could_complete: [] });
      expect(await errorText(send(proposal.execAction()), 'refused'))
        .to.include('can no longer meet the threshold')
        .and.not.include('can come from');
    },
  );

  scenario('cannot break a list with an unreadable proposal, which is marked instead', async (world) => {
    await world.propose();
    await world.propose({
      name: 'odd',
      actions: [rawAction(world.fund, 'note', world.dave)],
      requested: [world.dave, world.bob],
    });
    const provider = edited(chain.provider, (name, params) =>
      params.account_name === world.dave ? answerOf({ permissions: 7 }) : undefined,
    );
    const { client } = clientOf(world, provider);
    for (const found of [await client.list(), await client.inbox(world.bob)]) {
      expect(found.map(({ unweighed }) => unweighed?.slice(0, 26))).to.deep.equal([
        'the proposal is unreadable',
        undefined,
      ]);
    }
  });

  scenario(
    'cannot make a scan look up more than 100 accounts with a permission of 300 signers',
    async (world) => {
      const council = await world.setCouncil(300, 2);
      await world.propose({ requested: council.slice(0, 2) });
      const provider = edited(chain.provider);
      const [entry] = await clientOf(world, provider).client.inbox(council[0].split('@')[0]);
      expect(entry.unweighed).to.include('more than 100 accounts');
      expect(provider.seen.filter((name) => name === 'get_account')).to.have.length.within(1, 100);
    },
  );

  scenario(
    'cannot stop a sweep by cancelling during it, or by naming a proposal like a placeholder',
    async (world) => {
      const proposals = [];
      for (const name of ['............1', 'gone', 'stays']) {
        proposals.push(await world.propose({ name, expiresIn: 1 }));
      }
      await chain.wait(2000);
      let pending = proposals[1];
      const server = await serve(chain, async ({ name }) => {
        if (name === 'send_transaction') await pending?.cancel();
        if (name === 'send_transaction') pending = undefined;
      });
      const sweep = (...args) =>
        cli(['sweep', world.dave, ...args, '--json', '--url', server.url, '--contract', world.contract], {
          env: { CYBER_MSIG_KEY: chain.key.toWif() },
        });
      const [linked, sent] = [await sweep('--esr'), await sweep()];
      server.close();
      expect([JSON.parse(linked.stdout).remaining, linked.stderr.includes('placeholder')]).to.deep.equal([
        1,
        true,
      ]);
      expect(JSON.parse(sent.stdout).cancelled.map(({ proposal_name }) => proposal_name)).to.deep.equal([
        '............1',
        'stays',
      ]);
      expect(
        await errorText(clientOf(world).client.signingRequest([proposals[0].cancelAction()]), 'input'),
      ).to.include('placeholder');
    },
  );
});
