import { expect } from 'chai';
import { rawAction, setContract, setPriv } from '../../harness/builders.js';
import { cli } from '../../harness/cli.js';
import { serve } from '../../harness/server.js';
import { clientOf, errorOf } from '../support/client.js';
import { PROBE, probe } from '../support/probe.js';
import { answerOf, blocking, edited, refusalOf } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const NO_ROWS = answerOf({ rows: [], more: false });
const OLD_HEAD = refusalOf(
  'invalid_ref_block_exception',
  "Transaction's reference block did not match.",
  3040007,
);

/** Answers the first `times` matching requests as a lagging server would. */
const lagging = (times, matches, answer) =>
  edited(chain.provider, (name, params) => (matches(name, params) && times-- > 0 ? answer : undefined));

describe('a lagging server behind a load balancer', () => {
  for (const table of ['proposal', 'approvals2']) {
    const lacksRow = (name, params) => name === 'get_table_rows' && params.table === table;
    scenario(`is asked again for a missing ${table} row, and then blamed`, async (world) => {
      const { key } = await world.propose();
      const through = (times) => clientOf(world, lagging(times, lacksRow, NO_ROWS)).client;
      expect(await through(2).review(key)).to.deep.include({ can_pass: true, obstacles: [] });
      expect(await through(2).inbox(world.bob)).to.have.length(1);
      expect((await through(1).list())[0]).to.include({ outstanding: 3 });
      expect(await errorOf(through(Infinity).review(key), 'node')).to.include({ code: 'node_inconsistent' });
    });
  }

  scenario('does not make a dry run report that the actions fail', async (world) => {
    const { key } = await world.propose();
    const dryRun = async (times) =>
      (
        await clientOf(
          world,
          lagging(times, (name) => name === 'compute_transaction', OLD_HEAD),
        ).client.review(key)
      ).dry_run;
    expect(await dryRun(2)).to.deep.equal({ outcome: 'succeeds' });
    expect(await dryRun(Infinity)).to.include({ outcome: 'unknown' });
  });

  const refusals = [
    OLD_HEAD,
    ...['proposal not found', 'transaction authorization failed'].map((text) =>
      refusalOf('eosio_assert_message_exception', text),
    ),
  ];
  for (const refusal of refusals) {
    scenario(
      `is sent the same bytes again after "${refusal.json.error.details[0].message}", and then blamed`,
      async (world) => {
        const proposal = await world.approved();
        const sent = new Set();
        const isWrite = (name, params) => name === 'send_transaction' && sent.add(JSON.stringify(params));
        const exec = (times) => clientOf(world, lagging(times, isWrite, refusal)).send(proposal.execAction());
        expect(await errorOf(exec(Infinity), 'node')).to.include({ code: 'node_inconsistent' });
        expect([sent.size, await world.balance()]).to.deep.equal([1, 0]);
        await exec(2);
        expect(await world.balance()).to.equal(10);
      },
    );
  }
});

describe('a node whose head is behind the clock', () => {
  scenario('causes a warning, and its empty inbox is not reported as a fact', async (world) => {
    const provider = edited(chain.provider, async (name, params, ask) =>
      name === 'get_info'
        ? answerOf({ ...(await ask()).json, head_block_time: '2020-01-01T00:00:00.000' })
        : undefined,
    );
    const server = await serve({ provider });
    const { status, stdout, stderr } = await cli([
      'inbox',
      world.bob,
      '--url',
      server.url,
      '--contract',
      world.contract,
    ]);
    server.close();
    expect([status, stderr.match(/is behind/g)]).to.deep.equal([0, ['is behind']]);
    expect(stdout).to.include('behind').and.not.include('No proposal is waiting');
    const { key } = await world.propose();
    expect((await clientOf(world, provider).client.review(key)).warnings.join()).to.include('is behind');
  });
});

describe('a limit', () => {
  scenario('that is only assumed is labelled as assumed, and causes no failure or refusal', async (world) => {
    await world.push(...setContract(world.dave, PROBE), setPriv(world.dave));
    const { client } = clientOf(world, blocking(chain.provider, /consensus/));
    const { send, echo } = probe(world.dave);
    const { key } = await world.propose({
      actions: [send(send(send(send(echo('01')))))],
      requested: [world.dave],
    });
    const { outcome, reason } = (await client.review(key)).dry_run;
    // The node itself applies its limit to the simulated exec.
    expect([outcome, reason.includes('max inline action depth')]).to.deep.equal(['fails', true]);
    const actions = [rawAction(world.fund, 'note', world.multisig, new Uint8Array(512 * 1024))];
    const { warnings } = await client.prepareProposal({ proposer: world.alice, name: 'large', actions });
    expect(warnings.join()).to.include('assumed limit max_inline_action_size').and.not.include('would fail');
  });

  scenario(
    "that the node's version does not have is not mentioned",
    async (world) => {
      const { key } = await world.propose({
        actions: [rawAction(world.fund, 'note', world.multisig, new Uint8Array(4096))],
      });
      const mentions = async (server_version_string) => {
        const provider = edited(chain.provider, async (name, params, ask) =>
          name === 'get_info'
            ? answerOf({ ...(await ask()).json, server_version_string, earliest_available_block_num: 1 })
            : undefined,
        );
        return /nonprivileged/.test((await clientOf(world, provider).client.review(key)).obstacles.join());
      };
      expect([await mentions('v4.0.6'), await mentions('v5.0.3'), await mentions('v1.2.2')]).to.deep.equal([
        true,
        false,
        false,
      ]);
    },
    { privileged: false },
  );
});
