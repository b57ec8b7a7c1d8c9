import { expect } from 'chai';
import { authority, linkAuth, updateAuth } from '../../harness/builders.js';
import { cli } from '../../harness/cli.js';
import { MSIG } from '../../harness/contracts.js';
import { serve } from '../../harness/server.js';
import { MsigClient } from '../../src/index.js';
import { clientOf, errorOf, errorText } from '../support/client.js';
import { blocking, edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain, onNode } from '../support/suite.js';

describe('a second node', () => {
  const withSecond = (world, crossCheck, provider = chain.provider) =>
    clientOf(world, provider, { crossCheck }).client;
  /** Its head moves on, as the emulator's would not. */
  const changing = (edit) =>
    edited(chain.provider, async (name, params, ask) => {
      if (name === 'get_info' && !onNode) await chain.wait(500);
      const answer = await ask();
      edit(name, params, answer.json);
      return answer;
    });

  scenario('that agrees lets an approval through', async (world, [, bob]) => {
    const { key, hash } = await world.propose();
    const client = withSecond(world, chain.provider);
    expect((await client.review(key)).cross_check).to.deep.equal({ outcome: 'agrees', differences: [] });
    expect(await client.prepareApproval(key, bob, hash)).to.have.length(1);
  });

  const lies = {
    "the chain's id": () => (name, params, json) => name === 'get_info' && (json.chain_id = 'ab'.repeat(32)),
    'the stored transaction':
      () =>
      (name, { table }, json) =>
        table === 'proposal' && (json.rows = json.rows.map((row) => row.replace('a086010', 'a086020'))),
    'the ABI of token':
      (world) =>
      (name, { account_name }, json) =>
        name === 'get_raw_abi' && account_name === world.token && (json.abi = ''),
    'the permissions of carol':
      (world) =>
      (name, { account_name }, json) =>
        name === 'get_account' &&
        account_name === world.carol &&
        (json.permissions[0].required_auth.threshold = 9),
  };
  for (const [subject, lie] of Object.entries(lies)) {
    scenario(`that differs on ${subject} is named, and stops an approval`, async (world, [, bob]) => {
      const { key, hash } = await world.propose();
      const { code, message } = await errorOf(
        withSecond(world, changing(lie(world))).prepareApproval(key, bob, hash),
        'refused',
      );
      expect([code, message.replace(/\.\w{3}\.$/, '.')]).to.deep.equal([
        'nodes_disagree',
        `The two nodes disagree on ${subject}.`,
      ]);
    });
  }

  scenario('shows up a first node that hides the proposal', async (world) => {
    const { key } = await world.propose();
    const hiding = changing((name, { table }, json) => table && (json.rows = []));
    expect(await errorOf(withSecond(world, chain.provider, hiding).review(key), 'refused')).to.include({
      code: 'nodes_disagree',
    });
  });

  scenario('that only lags makes no difference', async (world) => {
    const { key } = await world.propose();
    const until = Date.now() + 2000;
    const late = changing((name, { table }, json) => {
      if (Date.now() > until) return;
      if (table) json.rows = [];
      if (name === 'get_info') json.head_block_num -= 50;
    });
    expect((await withSecond(world, late).review(key)).cross_check.outcome).to.equal('agrees');
  });

  scenario('that is down is said to be, and nothing is approved', async (world, [, bob]) => {
    const { key, hash } = await world.propose();
    const client = withSecond(world, blocking(chain.provider, /./));
    expect((await client.review(key)).cross_check.outcome).to.equal('unknown');
    expect(await errorText(client.prepareApproval(key, bob, hash), 'node')).to.include('The second node');
  });
});

describe('a named chain', () => {
  it("refuses another chain's node for every subcommand, and supplies the contract", async () => {
    const server = await serve(chain);
    for (const args of ['list', 'review a b', 'verify', 'invalidate a --unsigned']) {
      const { status, stderr } = await cli([...args.split(' '), '--chain', 'telos', '--url', server.url]);
      expect([status, /serves the chain \w{64}, not telos/.test(stderr)], stderr).to.deep.equal([2, true]);
    }
    server.close();
    expect(new MsigClient({ chain: 'wax', provider: chain.provider }).contract).to.equal('eosio.msig');
  });
});

describe('verify', () => {
  scenario('names who can replace the code, through links and nested accounts', async (world) => {
    const { contract, multisig } = world;
    await world.push(
      updateAuth(contract, authority(1, [multisig])),
      updateAuth(`${contract}@deploy`, world.byKey),
      updateAuth(`${contract}@other`, world.byKey),
    );
    await world.push(linkAuth(`${contract}@deploy`, 'eosio', 'setcode'));
    const { controllers } = await clientOf(world).client.verify(MSIG);
    expect(controllers.map(({ level }) => level)).to.deep.equal([
      `${contract}@owner`,
      `${contract}@active`,
      `${contract}@deploy`,
      `${multisig}@active`,
    ]);
  });
});
