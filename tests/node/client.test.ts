// What the client does with contracts and limits that only a real node has.
import { Action } from '@wharfkit/antelope';
import { expect } from 'chai';
import { systemContract } from '../../harness/node/tools.js';
import { balanceOf } from '../../harness/story-chain.js';
import { abiAction, newAccount, setContract, setPriv } from '../../src/antelope/builders.js';
import { MsigActions, renderReview } from '../../src/index.js';
import { clientOf, errorText } from '../support/client.js';
import { describePeers } from '../support/peers.js';
import { PROBE, probe } from '../support/probe.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';
import { useStoryChain } from '../support/story-cli.js';
import { chain } from '../support/suite.js';
import { deployTrickster } from '../support/trickster.js';

describePeers('the command, against', (peer) => {
  const story = useStoryChain({ 'eosio.msig': peer.contract });
  const json = (args) => story.json(`${args} --contract eosio.msig`);
  const run = (args) => story.run(`${args} --contract eosio.msig`);

  it('takes a proposal from propose to exec', async () => {
    const { hash } = await json('propose alice pay examples/transfer.json');
    for (const level of ['alice@msig', 'bob@msig', 'carol']) {
      await json(`approve alice pay ${level} --hash ${hash}`);
    }
    await json('unapprove alice pay alice@msig');
    await json('invalidate carol');
    const isDropped = peer.deferred && !story.chain.isLeap4;
    expect((await run('exec alice pay bob')).stderr).to.include(
      isDropped ? 'this chain does not run deferred transactions' : 'and needs 1 more',
    );
    expect((await json('inbox carol'))[0]).to.include({ proposal_name: 'pay', state: 'pending' });
    await story.chain.wait(500);
    await json(`approve alice pay carol --hash ${hash}`);
    expect(await json('review alice pay')).to.include({ hash, state: 'ready' });
    if (isDropped) {
      expect((await run('exec alice pay bob')).stderr).to.include(
        'this chain does not run deferred transactions',
      );
      return void (await json('cancel alice pay alice'));
    }
    expect((await run('exec alice pay bob')).stdout).to.match(
      peer.deferred ? /^pay is scheduled/ : /^Executed pay/,
    );
    await story.chain.wait(1500);
    expect(await balanceOf(story.chain, 'fund')).to.equal(10);
  });

  it('finds conflicts with the probe', async () => {
    for (const proposer of ['alice', 'bob']) await json(`propose ${proposer} twin examples/transfer.json`);
    const { findings } = await json('review alice twin');
    expect(findings.map(({ code, other_proposal }) => [code, other_proposal])).to.deep.equal([
      ['payment_proposed_twice', { proposer: 'bob', proposal_name: 'twin' }],
    ]);
    expect((await json('queue multisig')).map(({ conflicts }) => conflicts.length)).to.deep.equal([1, 1]);
    for (const proposer of ['alice', 'bob']) await json(`cancel ${proposer} twin ${proposer}`);
  });

  it('reads stored bytes as leniently as that contract does', async () => {
    const { actions } = await json('propose alice long examples/transfer.json --unsigned');
    // Encode the delay's 0 in two bytes. It follows two names, three permissions and 12 bytes of the header.
    const at = 2 * (16 + 49 + 12);
    const data = `${actions[0].data.slice(0, at)}80${actions[0].data.slice(at)}`;
    await story.chain.push([Action.from({ ...actions[0], data })]);
    const review = await json('review alice long');
    expect([review.can_pass, review.actions[0].data.quantity]).to.deep.equal([true, '10.0000 SYS']);
    for (const level of ['alice@msig', 'bob@msig']) {
      await json(`approve alice long ${level} --hash ${review.hash}`);
    }
    expect((await json('review alice long')).state).to.equal('ready');
    await story.chain.push([
      new MsigActions('eosio.msig').exec({ proposer: 'alice', proposal_name: 'long' }, 'bob'),
    ]);
  });

  it("applies that contract's rule for a delay, and can cancel and sweep", async () => {
    const { hash } = await json('propose alice slow examples/transfer.json --delay 1h');
    for (const level of ['alice@msig', 'bob@msig']) await json(`approve alice slow ${level} --hash ${hash}`);
    expect((await json('list'))[0].state).to.equal(peer.deferred ? 'ready' : 'waiting');
    await json('cancel alice slow alice');
    await json('propose alice brief examples/transfer.json --expires 2s');
    await story.chain.wait(3000);
    expect((await json('sweep bob')).cancelled).to.deep.equal([
      { proposer: 'alice', proposal_name: 'brief' },
    ]);
  });

  it('refuses a description, which that contract would mistake for part of the transaction', async () => {
    const { status, stderr } = await run('propose alice said examples/transfer.json --description hello');
    expect([status, stderr.includes('no descriptions')]).to.deep.equal([2, true]);
  });
});

describePeers('a review, against', (peer) => {
  scenario(
    'runs the actions the way that contract does, with or without a delay',
    async (world) => {
      const token = await deployTrickster(world, 'sly');
      const actions = [token.debit(1), token.inlineDebit(10)];
      const [plain, delayed] = [
        await reviewOf(world, actions),
        await reviewOf(world, actions, { delay: 60 }),
      ];
      const left = peer.deferred ? 1999 : 1989;
      for (const { effects } of [plain, delayed]) expect(effects.balances[0].after).to.equal(`${left} TRICK`);
      if (peer.deferred && !chain.isLeap4) return expect(plain.dry_run.outcome).to.equal('fails');
      expect([plain.dry_run.outcome, delayed.dry_run.outcome]).to.deep.equal(['succeeds', 'succeeds']);
      await plain.run();
      await chain.wait(1500);
      expect(await balanceOf(chain, world.multisig, token.account)).to.equal(left);
    },
    { contract: peer.contract },
  );
});

describe('the library, on a real node', () => {
  scenario('opens the transaction inside eosio.wrap::exec', async (world) => {
    const wrap = systemContract('eosio.wrap');
    await world.push(newAccount('eosio.wrap', chain.key.toPublic()));
    await world.push(...setContract('eosio.wrap', wrap), setPriv('eosio.wrap'));
    const data = {
      executer: world.dave,
      trx: (await world.draft({ actions: [world.transfer(7)] })).fields.transaction,
    };
    const requested = [world.dave, 'eosio.wrap'];
    const proposal = await world.propose({
      requested,
      actions: [abiAction(wrap.abi, 'eosio.wrap', 'exec', requested, data)],
    });
    const text = renderReview(await clientOf(world).client.review(proposal.key));
    expect(text)
      .to.include(`1.1. ${world.token}::transfer by ${world.multisig}@active`)
      .and.include('7.0000 SYS from');

    const queued = async () => (await clientOf(world).client.queue(world.multisig))[0];
    expect(await queued()).to.include({ proposal_name: 'sendtofund', state: 'pending' });
    expect((await queued()).summary).to.match(/^Pay 7.0000 SYS .* and call eosio.wrap::exec$/);
  });

  scenario('names the CPU limit, at propose and at exec', async (world) => {
    await world.push(...setContract(world.dave, PROBE));
    const { client, send } = clientOf(world);
    const { action, warnings } = await client.prepareProposal({
      proposer: world.alice,
      name: 'spin',
      actions: [probe(world.dave).spin()],
    });
    expect(warnings.join()).to.include('max_transaction_cpu_usage');
    await send(action);
    const proposal = await world.draft({ name: 'spin' });
    await proposal.approve(world.dave);
    expect(await errorText(send(proposal.execAction()), 'refused')).to.include('max_transaction_cpu_usage');
  });
});
