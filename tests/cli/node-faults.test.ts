import { PackedTransaction } from '@wharfkit/antelope';
import { expect } from 'chai';
import { cli } from '../../harness/cli.js';
import { serve } from '../../harness/server.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const answer =
  (status, body, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(body);

async function through(world, intercept, args) {
  const server = await serve(chain, intercept);
  const env = { CYBER_MSIG_KEY: chain.key.toWif() };
  try {
    return {
      seen: server.seen,
      ...(await cli([...args, '--url', server.url, '--contract', world.contract, '--timeout', '1'], { env })),
    };
  } finally {
    server.close();
  }
}

describe('the command, with a faulty node', () => {
  const faults = {
    'did not answer in time': () => {},
    'could not be reached': (response) => response.destroy(),
    'answered with an HTML page (HTTP 502)': answer(502, '<html>\u001b[31mBad Gateway</html>'),
    'answered with an HTML page (HTTP 200)': answer(200, '<!doctype html>'),
    'is limiting requests (HTTP 429)': answer(429, '{"code":429,"error":{"code":0,"name":"Busy"}}'),
    'answered with HTTP 500': answer(500, '{"message":"oops"}'),
    'answered with HTTP 500, for': answer(
      500,
      '{"error":{"code":3015010,"name":"abi_serialization_deadline_exception"}}',
    ),
    'answered with HTTP 307': answer(307, '', { location: '/elsewhere' }),
    'gave an answer that could not be understood': answer(200, '{"rows":7}'),
  };
  for (const [words, fail] of Object.entries(faults)) {
    scenario(`tries a read three times, and then says that the node ${words}`, async (world) => {
      const { status, stderr, seen } = await through(world, ({ response }) => (fail(response), true), [
        'list',
      ]);
      expect([status, seen]).to.deep.equal([3, Array(3).fill('get_raw_abi')]);
      expect(stderr)
        .to.match(/^Error: The node at http:\S+ .*\n {2}Check --url.*\n$/)
        .and.include(words);
    });
  }

  it('reports a refused connection', async () => {
    const server = await serve(chain);
    server.close();
    const { status, stderr } = await cli(['list', '--url', server.url]);
    expect([status, stderr.includes('ECONNREFUSED')]).to.deep.equal([3, true]);
  });

  scenario('succeeds when every read fails once', async (world) => {
    const proposal = await world.approved();
    const failed = new Set();
    const once = ({ name, response }) =>
      !failed.has(name) && Boolean(failed.add(name) && response.writeHead(503).end());
    const { stdout } = await through(world, once, ['review', world.alice, 'sendtofund', '--json']);
    expect(JSON.parse(stdout)).to.deep.include({
      hash: proposal.hash,
      state: 'ready',
      dry_run: { outcome: 'succeeds' },
    });
  });

  scenario('reviews on a node that offers neither dry runs nor consensus parameters', async (world) => {
    await world.approved();
    const lacking = ({ name, response }) =>
      /compute|consensus/.test(name) && Boolean(response.writeHead(404).end());
    const { stdout } = await through(world, lacking, ['review', world.alice, 'sendtofund']);
    expect(stdout)
      .to.include('State        ready')
      .and.include('Cannot tell whether the actions would succeed');
  });

  for (const words of [
    'did not answer in time',
    'could not be reached',
    'answered with an HTML page (HTTP 502)',
  ]) {
    scenario(`sends a transaction only once, and gives its id, when the node ${words}`, async (world) => {
      await world.approved();
      const sent = [];
      const losing = async ({ name, params, response, forward }) => {
        if (name !== 'send_transaction') return false;
        sent.push(String(PackedTransaction.from(params).getTransaction().id));
        await forward();
        faults[words](response);
        return true;
      };
      const { status, stdout, stderr } = await through(world, losing, [
        'exec',
        world.alice,
        'sendtofund',
        world.bob,
        '--json',
      ]);
      expect([status, [JSON.parse(stdout).error.transaction_id]]).to.deep.equal([3, sent]);
      expect(stderr).to.include(`${sent[0]} may or may not have run`);
      expect(await world.balance()).to.equal(10);
    });
  }

  scenario('does not report a transaction as refused when a proxy has sent it twice', async (world) => {
    const twice = async ({ name, forward }) => void (name === 'send_transaction' && (await forward()));
    const { status, stderr } = await through(world, twice, ['invalidate', world.bob]);
    expect([status, /already has this transaction. Transaction [0-9a-f]{64}/.test(stderr)]).to.deep.equal([
      3,
      true,
    ]);
  });

  scenario('understands how Leap 4.0 says that an account does not exist', async (world) => {
    const error = {
      code: 0,
      name: 'exception',
      details: [{ message: 'unknown key (eosio::chain::name): msig' }],
    };
    const unknown = ({ response }) => Boolean(response.writeHead(500).end(JSON.stringify({ error })));
    const { status, stderr } = await through(world, unknown, ['list']);
    expect([status, stderr.includes('is not a multisig contract')]).to.deep.equal([2, true]);
  });

  scenario("escapes the text of a node's refusal", async (world) => {
    const error = {
      code: 3050003,
      name: 'eosio_assert_message_exception',
      details: [{ message: 'no\u001b[2J\nDone.' }],
    };
    const refusing = ({ name, response }) =>
      name === 'send_transaction' && Boolean(response.writeHead(500).end(JSON.stringify({ error })));
    const { status, stderr } = await through(world, refusing, ['invalidate', world.bob]);
    expect([status, stderr]).to.deep.equal([1, 'Error: no\\u001b[2J\\u000aDone.\n']);
  });
});
