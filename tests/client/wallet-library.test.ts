import { createRequire } from 'node:module';
import { PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import { serve } from '../../harness/server.js';
import { keySigner } from '../../src/index.js';
import { clientOf, prepare } from '../support/client.js';
import { scenario } from '../support/scenario.js';
import { sessionFor } from '../support/session.js';
import { chain } from '../support/suite.js';

describe("WharfKit's session", () => {
  let server;
  before(async () => (server = await serve(chain)));
  after(() => server.close());
  const sessionOf = (level) => sessionFor(chain, server.url, level);

  scenario('signs our actions byte for byte, from propose to exec', async (world, [alice, bob]) => {
    const { client, actions } = clientOf(world);
    const { action: propose, hash } = await prepare(world, { description: 'by a wallet' });
    const id = { proposer: world.alice, proposal_name: 'pay' };
    for (const action of [
      propose,
      actions.approve(id, alice, hash),
      ...(await client.prepareApproval(id, bob, hash)),
      actions.exec(id, world.dave),
    ]) {
      const { resolved } = await (await sessionOf(action.authorization[0])).transact({ action });
      expect(resolved.transaction.actions[0].data.hexString).to.equal(action.data.hexString);
    }
    expect(await world.balance()).to.equal(10);
  });

  scenario('can supply keys and actions from a different copy of WharfKit', async (world) => {
    const require = createRequire(import.meta.url);
    const path = require.resolve('@wharfkit/antelope');
    const loaded = require.cache[path];
    delete require.cache[path];
    const other = require(path);
    require.cache[path] = loaded;
    expect(other.PrivateKey).to.not.equal(PrivateKey);
    const { action } = await prepare(world, {
      actions: [other.Action.from(JSON.parse(JSON.stringify(world.transfer())))],
    });
    const receipt = await clientOf(world).client.send(
      [action],
      keySigner([other.PrivateKey.from(String(chain.key))]),
    );
    expect(receipt.confirmed).to.equal(true);
  });
});
