// Tests the ways in which Hyperion's answers differ from a node's, and from one version to the next.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { call } from '../../harness/chain.js';
import { startHyperion } from '../../harness/hyperion.js';
import { World } from '../../harness/world.js';
import { hyperion } from '../../src/activity/history/apis/hyperion.js';
import { Endpoint } from '../../src/chain/endpoint.js';
import { HttpProvider } from '../../src/chain/http.js';
import { clientOf, errorOf } from '../support/client.js';
import { answerOf, edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const providerOf = ({ url }) => new HttpProvider(url, 5000);

describe('a node behind a Hyperion that relays errors with HTTP 200', () => {
  const BLOCKED = {
    "the node's own 404": answerOf(
      { code: 404, message: 'Not Found', error: { code: 0, name: 'exception' } },
      404,
    ),
    "a proxy's JSON": answerOf({ message: 'Forbidden' }, 403),
    "a proxy's HTML page": { status: 403, text: '<html>No.</html>', headers: {} },
  };

  async function behind(world, edit?) {
    const node = edited(chain.provider, edit);
    return clientOf(world, providerOf(await startHyperion(chain.provider, world.contract, { node })));
  }

  scenario("confirms a transaction, and gives a refusal in the node's words", async (world, [alice]) => {
    const [proposal, { send }] = [await world.propose(), await behind(world)];
    expect(await send(proposal.approveAction(alice))).to.include({ confirmed: true });
    expect(await errorOf(send(proposal.execAction()), 'refused')).to.include({
      code: 'not_enough_approvals',
    });
  });

  for (const [kind, answer] of Object.entries(BLOCKED)) {
    scenario(
      `does not report a transaction as lost when get_block gives ${kind}`,
      async (world, [alice, bob]) => {
        const proposal = await world.propose();
        let status = answer;
        const { send } = await behind(
          world,
          (name) => ({ get_block: answer, get_transaction_status: status })[name],
        );
        expect(await send(proposal.approveAction(alice))).to.include({ confirmed: false });
        status = answerOf({ state: 'IN_BLOCK', block_number: 7 });
        expect(await send(proposal.approveAction(bob))).to.include({ confirmed: true, blockNumber: 7 });
      },
    );
  }

  scenario('waits out a node that is down for a moment', async (world, [alice]) => {
    const proposal = await world.propose();
    let failures = 0;
    const { send } = await behind(world, (name) => {
      if (name === 'send_transaction') failures = 6;
      else if (failures-- > 0) return BLOCKED["a proxy's HTML page"];
      return undefined;
    });
    expect(await send(proposal.approveAction(alice))).to.include({ confirmed: true });
  });

  scenario('slows down when the error is a rate limit', async (world) => {
    const { client } = await behind(world, () => answerOf({ code: 429, message: 'Busy', error: {} }, 429));
    expect(await errorOf(client.chainId(), 'node')).to.include({ code: 'node_rate_limited' });
  });
});

describe("a Hyperion's health", () => {
  async function historyWith(world, server, change = () => {}) {
    const history = edited(providerOf(server), async (name, _, ask) => {
      if (name === 'get_info') return answerOf({}, 404);
      if (name !== 'health') return undefined;
      const { json } = await ask();
      change(json, json.health[2].service_data, json.health[1].service_data);
      return answerOf(json);
    });
    return clientOf(world, chain.provider, { history }).client.history();
  }

  scenario('shows how far the index reaches when get_actions does not say', async (world) => {
    const start = (version) => startHyperion(chain.provider, world.contract, { version });
    const server = await start('3.3');
    await chain.wait(1000);
    await server.catchUp();
    const { health } = (await providerOf(server).call({ path: '/v2/health', method: 'GET' })).json;
    const block_num_or_id = String(health[2].service_data.last_indexed_block);
    const { timestamp } = await call(chain.provider, 'get_block', { block_num_or_id });
    const indexed = Date.parse(`${timestamp}Z`);
    await chain.wait(2000);
    const { until } = await historyWith(world, server);
    expect(Date.parse(until)).to.be.within(indexed - 1000, indexed + 1000);
    // When the index is far behind, the time cannot be estimated from the number of blocks.
    const stalled = await historyWith(world, server, (_, __, node) => (node.head_block_num += 1000));
    expect(Date.parse(stalled.until)).to.be.within(indexed - 1000, indexed);
    expect((await historyWith(world, server, (json) => json.health.pop())).until).to.equal(null);
  });

  scenario('reveals missing blocks, pruning and a different chain', async (world) => {
    const server = await startHyperion(chain.provider, world.contract);
    const notesWith = async (fields, more = {}) =>
      (
        await historyWith(world, server, (json, index) => {
          Object.assign(index, { first_indexed_block: 2, last_indexed_block: 900 }, fields);
          Object.assign(json, more);
        })
      ).notes.join();
    expect(await notesWith({})).to.equal('');
    expect(await notesWith({ missing_blocks: 3 })).to.include('is missing 3 blocks');
    expect(await notesWith({ missing_blocks: undefined })).to.include('does not say');
    expect(await notesWith({}, { pruning: { max_retained_blocks: 100 } })).to.include('begins at block 800');
    const foreign = historyWith(world, server, (_, __, node) => (node.chain_id = 'ab'.repeat(32)));
    expect(await errorOf(foreign, 'input')).to.include({ code: 'wrong_chain' });
  });
});

const FOLDER = process.env.HYPERION_RECORDINGS;

(FOLDER ? describe : describe.skip)(
  `answers recorded from a real Hyperion${FOLDER ? '' : ' (skipped: HYPERION_RECORDINGS is not set)'}`,
  () => {
    const recorded = (path) =>
      readdirSync(FOLDER)
        .map((name) => JSON.parse(readFileSync(join(FOLDER, name), 'utf8')))
        .find(({ request }) => new URL(request.path).pathname === path).json;

    it('are read in full', async () => {
      const [page, health] = ['/v2/history/get_actions', '/v2/health'].map(recorded);
      const provider = { call: async ({ path }) => answerOf(path === '/v2/health' ? health : page) };
      const source = await hyperion(undefined, new Endpoint(provider, 'It', ''), page.actions[0].act.account);
      const [read, coverage] = [[], { notes: [] }];
      for await (const actions of source.multisigActions(0, coverage)) read.push(...actions);
      expect(
        read.map(({ transactionId, block, time, data }) => [transactionId, block, time, data]),
      ).to.deep.equal(
        page.actions.map(({ trx_id, block_num, timestamp, act }) => [
          trx_id,
          block_num,
          Date.parse(`${timestamp}Z`),
          act.data,
        ]),
      );
      const node = health.health.find(({ service }) => service === 'NodeosRPC').service_data;
      expect(Date.parse(`${node.head_block_time}Z`) - coverage.until).to.be.within(0, 10_000);
      expect(coverage.notes).to.deep.equal([]);
    });

    it('have every field that the mock Hyperion gives, with the same type', async () => {
      const fieldsOf = (value, path = '') =>
        typeof value === 'object' && !path.endsWith('.data')
          ? Object.entries(value).flatMap(([key, inner]) =>
              fieldsOf(inner, `${path}.${key.replace(/^\d+$/, '[]')}`),
            )
          : [`${path} ${typeof value}`];
      const world = await World.create(chain);
      const server = await startHyperion(chain.provider, world.contract, { version: '3.3' });
      await clientOf(world).send((await world.draft()).proposeAction());
      await chain.wait(500);
      await server.catchUp();
      for (const path of ['/v2/history/get_actions', '/v2/health']) {
        const { json } = await providerOf(server).call({ path, method: 'GET' });
        expect(fieldsOf(json).length).to.be.above(15);
        expect(fieldsOf(recorded(path))).to.include.members(fieldsOf(json));
      }
    });
  },
);
