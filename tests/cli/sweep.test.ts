import { Name } from '@wharfkit/antelope';
import { expect } from 'chai';
import { cli } from '../../harness/cli.js';
import { serve } from '../../harness/server.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const isScopeOf = ({ scope }, { proposer }) => [proposer, String(Name.from(proposer).value)].includes(scope);

async function sweep(world, flags, intercept?) {
  const server = await serve(chain, intercept);
  const args = ['sweep', world.alice, '--json', '--url', server.url, '--contract', world.contract, ...flags];
  const result = await cli(args, { env: { CYBER_MSIG_KEY: chain.key.toWif() } }).finally(server.close);
  expect(result.status, result.stderr).to.equal(0);
  return { ...JSON.parse(result.stdout), stderr: result.stderr };
}

async function expiredProposals(world) {
  const proposals = [];
  for (const [proposer, name] of [
    [world.alice, 'reused'],
    [world.alice, 'stale'],
    [world.bob, 'reused'],
  ]) {
    proposals.push(await world.draft({ proposer, name, expiresIn: 3 }));
  }
  await world.push(...proposals.map((each) => each.proposeAction()));
  await chain.wait(4500);
  return proposals;
}

describe('a sweep', () => {
  scenario(
    "does not cancel a live proposal that reused an expired proposal's name during the scan",
    async (world) => {
      const [own, stale, others] = await expiredProposals(world);
      const replaced = new Map([own, others].map((each) => [each.key.proposer, each]));
      const { cancelled } = await sweep(world, ['--wait', 'none'], async ({ params, response, forward }) => {
        const old =
          params.table === 'proposal' && [...replaced.values()].find(({ key }) => isScopeOf(params, key));
        if (!old) return false;
        replaced.delete(old.key.proposer);
        const answer = await forward();
        const live = await world.draft({ proposer: old.key.proposer, name: 'reused' });
        await world.push(old.cancelAction(), live.proposeAction());
        response.end(answer.text);
        return true;
      });
      expect([replaced.size, cancelled]).to.deep.equal([0, [stale.key]]);
      expect(await Promise.all([own, stale, others].map((each) => each.exists()))).to.deep.equal([
        true,
        false,
        true,
      ]);
    },
  );

  scenario("leaves the signer's own proposals out of a transaction that is signed later", async (world) => {
    const [, , others] = await expiredProposals(world);
    const { actions, stderr } = await sweep(world, ['--unsigned']);
    expect(actions.map(({ data }) => data)).to.deep.equal([others.cancelAction(world.alice).data.hexString]);
    expect(stderr).to.include('Skipped 2 proposals of your own');
  });
});
