import { expect } from 'chai';
import { abiAction, authority, setContract, setPriv, updateAuth } from '../../harness/builders.js';
import { olderPeer } from '../../harness/node/peers.js';
import { systemContract } from '../../harness/node/tools.js';
import { World } from '../../harness/world.js';
import { renderReview } from '../../src/index.js';
import { clientOf, errorOf, prepare } from '../support/client.js';
import { answerOf, blocking, edited } from '../support/providers.js';
import { node } from '../support/suite.js';

describe('an exec that only defers', () => {
  const wrap = systemContract('eosio.wrap');

  async function throughWrap(world) {
    const [account] = await world.createAccounts(['wrap']);
    await world.push(
      ...setContract(account, wrap),
      setPriv(account),
      updateAuth(account, authority(1, [world.multisig])),
    );
    const data = { executer: world.multisig, trx: (await world.draft()).fields.transaction };
    return world.approved({
      actions: [abiAction(wrap.abi, account, 'exec', [world.multisig, account], data)],
    });
  }

  it('is reported as scheduled, and its dry run is not reported as a success', async function () {
    if (!node.isLeap4) this.skip();
    const world = await World.create(node);
    const { client, send } = clientOf(world);
    const proposal = await throughWrap(world);
    expect((await client.review(proposal.key)).dry_run.outcome).to.equal('unknown');
    expect(await send(proposal.execAction())).to.include({ confirmed: true, scheduled: true });
    expect(await send((await world.approved()).execAction())).to.include({ scheduled: false });
  });

  it('starts a delay only at exec, and the review and propose say so', async function () {
    if (!node.isLeap4) this.skip();
    const delayOf = async (world) => {
      const { warnings } = await prepare(world, { delay: '20s' });
      const review = await clientOf(world).client.review((await world.approved({ delay: 20 })).key);
      expect(review.warnings).to.deep.equal(warnings);
      return renderReview(review);
    };
    expect(await delayOf(await World.create(node, { contract: olderPeer().contract })))
      .to.include('20s after exec')
      .and.include('starts the delay only at exec');
    expect(await delayOf(await World.create(node)))
      .to.include('20s after enough approvals')
      .and.not.include('only at exec');
  });

  it('is refused on a chain that does not run deferred transactions, and the proposal is kept', async () => {
    const [ours, older] = [
      await World.create(node),
      await World.create(node, { contract: olderPeer().contract }),
    ];
    const cases = [
      [ours, await throughWrap(ours)],
      [older, await older.approved()],
    ];
    // Leap 4 does not know the feature, so its answer is edited to list the feature.
    const features = answerOf({
      activated_protocol_features: [{ specification: [{ value: 'DISABLE_DEFERRED_TRXS_STAGE_1' }] }],
    });
    const dropping = edited(node.provider, (name) =>
      node.isLeap4 && name === 'get_activated_protocol_features' ? features : undefined,
    );
    for (const [world, proposal] of cases) {
      for (const provider of [dropping, blocking(dropping, /compute|get_raw_code/)]) {
        const { client, send } = clientOf(world, provider);
        const exec = proposal.execAction();
        for (const attempt of [
          () => send(exec),
          () => client.unsigned([exec]),
          () => client.dryRun([exec]),
        ]) {
          expect(await errorOf(attempt, 'refused')).to.include({ code: 'nothing_deferred' });
        }
        expect((await client.review(proposal.key)).dry_run.outcome).to.equal('fails');
      }
      expect(await proposal.exists()).to.equal(true);
    }
    await clientOf(ours, dropping).send((await ours.approved({ name: 'inline' })).execAction());
  });
});
