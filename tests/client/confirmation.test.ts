import { expect } from 'chai';
import { setContract } from '../../harness/builders.js';
import { call } from '../../harness/chain.js';
import { cli } from '../../harness/cli.js';
import { startRelay } from '../../harness/relay.js';
import { keySigner } from '../../src/index.js';
import { clientOf, errorOf } from '../support/client.js';
import { PROBE, probe } from '../support/probe.js';
import { answerOf, blocking, edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const invalidate = (world, provider, options?) => {
  const { client, actions } = clientOf(world, provider);
  return client.send([actions.invalidate(world.bob)], keySigner([chain.key]), options);
};

async function idsIn(number) {
  const { transactions } = await call(chain.provider, 'get_block', { block_num_or_id: String(number) });
  return transactions.map(({ trx }) => trx.id);
}

describe('sending a transaction', () => {
  scenario(
    "waits for its block, and reports that block's number rather than the receipt's guess",
    async (world) => {
      await chain.wait(1500);
      const guessing = edited(chain.provider, async (name, params, ask) => {
        const answer = await ask();
        if (name === 'send_transaction') answer.json.processed.block_num -= 2;
        return answer;
      });
      const receipt = await invalidate(world, guessing);
      expect(receipt).to.include({ confirmed: true, irreversible: false, scheduled: false });
      expect(await idsIn(receipt.blockNumber)).to.include(receipt.transactionId);
    },
  );

  scenario(
    'waits for irreversibility, and searches again in case a fork has moved the transaction',
    async (world) => {
      let [polls, hasForked] = [0, false];
      const forking = edited(chain.provider, async (name, { block_num_or_id: number }, ask) => {
        const answer = await ask();
        if (name === 'get_info' && forking.seen.includes('get_block')) {
          hasForked = ++polls > 1;
          if (!hasForked) answer.json.last_irreversible_block_num -= 100;
        }
        if (name !== 'get_block' || !hasForked) return answer;
        const transactions = (await idsIn(number - 1).catch(() => [])).map((id) => ({
          status: 'executed',
          trx: { id },
        }));
        return answer.status === 200 ? answerOf({ block_num: Number(number), transactions }) : answer;
      });
      const receipt = await invalidate(world, forking, { wait: 'final' });
      expect(receipt).to.include({ confirmed: true, irreversible: true });
      expect(await idsIn(receipt.blockNumber - 1)).to.include(receipt.transactionId);
    },
  );

  scenario('does not request a block if told not to wait', async (world) => {
    const provider = edited(chain.provider);
    expect(await invalidate(world, provider, { wait: 'none' })).to.include({ confirmed: false });
    expect(provider.seen).to.not.include('get_block');
    await errorOf(invalidate(world, provider, { wait: 'soon' }), 'input');
  });

  scenario(
    'uses the status endpoint if blocks are not served, and is unconfirmed if neither is served',
    async (world) => {
      const noBlocks = blocking(chain.provider, /get_block/);
      const withStatus = edited(noBlocks, (name) =>
        name === 'get_transaction_status' ? answerOf({ state: 'IN_BLOCK', block_number: 7 }) : undefined,
      );
      expect(await invalidate(world, withStatus)).to.include({ confirmed: true, blockNumber: 7 });
      await chain.wait(1000);
      expect(await invalidate(world, noBlocks)).to.include({ confirmed: false });
    },
  );

  scenario('is not reported as done by the command while it is unconfirmed', async (world, [alice, bob]) => {
    await world.approved();
    const relay = await startRelay(chain.provider, { blocked: /get_block/ });
    const run = (...args) =>
      cli(
        ['unapprove', world.alice, 'sendtofund', ...args, '--url', relay.url, '--contract', world.contract],
        { env: { CYBER_MSIG_KEY: chain.key.toWif() } },
      );
    const [text, json] = [await run(alice), await run(bob, '--json')];
    relay.close();
    expect([text.status, json.status]).to.deep.equal([0, 0]);
    expect(text.stdout).to.include('sent, but is not confirmed').and.not.include('Withdrew');
    expect(JSON.parse(json.stdout)).to.include({ confirmed: false, block_num: null });
  });

  scenario("reports a refusal in the node's words, whatever the error's code", async (world) => {
    await world.push(...setContract(world.dave, PROBE));
    const proposal = await world.propose({
      actions: [probe(world.dave).duplicate()],
      requested: [world.dave],
    });
    await proposal.approve(world.dave);
    const { client, send } = clientOf(world);
    const { outcome, reason } = (await client.review(proposal.key)).dry_run;
    expect([outcome, reason]).to.deep.equal([
      'fails',
      (await errorOf(send(proposal.execAction()), 'refused')).message,
    ]);
    expect(reason).to.include('uniqueness constraint');

    const except = {
      code: 13,
      name: 'std_exception',
      message: 'no',
      stack: [{ format: '${what}: ', data: { what: 'twice' } }],
    };
    const inTrace = edited(chain.provider, (name) =>
      name === 'compute_transaction'
        ? answerOf({ transaction_id: '00'.repeat(32), processed: { action_traces: [], except } })
        : undefined,
    );
    expect((await clientOf(world, inTrace).client.review(proposal.key)).dry_run).to.deep.equal({
      outcome: 'fails',
      reason: 'twice: ',
    });
  });
});
