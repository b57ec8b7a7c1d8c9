// Both chains must bill exactly these bytes.
import { Serializer } from '@wharfkit/antelope';
import { expect } from 'chai';
import {
  authority,
  deleteAuth,
  linkAuth,
  setContract,
  setPriv,
  setRamQuota,
  unlinkAuth,
  updateAuth,
} from '../../harness/builders.js';
import { ramUsage } from '../../harness/chain.js';
import { probe, PROBE } from '../support/probe.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

async function costs(world, payer, actions) {
  const deltas = [];
  for (const action of actions) {
    const before = await ramUsage(chain, payer);
    await world.push(action);
    deltas.push((await ramUsage(chain, payer)) - before);
  }
  return deltas;
}

describe('RAM', () => {
  scenario('is billed for accounts, permissions, links and code', async (world) => {
    expect(await ramUsage(chain, world.dave)).to.equal(2724);
    const extra = `${world.dave}@extra`;
    const actions = [
      updateAuth(extra, world.byKey),
      updateAuth(extra, authority(1, [world.alice, world.bob], [[5, 1]])),
      linkAuth(extra, world.token),
      unlinkAuth(world.dave, world.token),
      deleteAuth(extra),
      ...setContract(world.dave, PROBE),
    ];
    const contract = [10 * PROBE.wasm.length, Serializer.encode({ object: PROBE.abi }).length + 152];
    expect(await costs(world, world.dave, actions)).to.deep.equal([338, 30, 144, -144, -368, ...contract]);
  });

  scenario(
    "is billed to each row's payer, and a table's overhead to the payer of its first row",
    async (world) => {
      const { store, erase } = probe(world.contract);
      const [{ alice, bob }, table] = [world, 'proposal'];
      const actions = [
        store(alice, table, 'a', '0102'),
        store(alice, table, 'b', '01'),
        store(alice, table, 'a', '0102030405'),
        store(alice, table, 'a', '01', bob),
        erase(alice, table, 'b'),
        erase(alice, table, 'a'),
      ];
      expect(await costs(world, alice, actions)).to.deep.equal([226, 113, 3, -117, -113, -112]);
    },
    { contract: PROBE },
  );

  scenario(
    "cannot be billed by an unprivileged contract without the payer's signature",
    async (world) => {
      const { store } = probe(world.contract);
      await world.push(setPriv(world.contract, false));
      const row = (bytes, signer?) => store(world.alice, 'proposal', 'a', bytes, world.alice, signer);
      await world.refuses(() => world.push(row('0102')), 'unauthorized_ram_usage_increase');
      await world.push(row('0102', world.alice));
      await world.push(row('0304'), row('05'));
      await world.refuses(() => world.push(row('0607')), 'unauthorized_ram_usage_increase');
    },
    { contract: PROBE },
  );

  scenario(
    'is checked against the quota at the end of the transaction',
    async (world) => {
      const { store, erase } = probe(world.contract);
      await world.push(setRamQuota(world.dave, 2724 + 225));
      await world.push(store(world.dave, 'proposal', 'a', '010203'), erase(world.dave, 'proposal', 'a'));
      await world.refuses(() => world.push(store(world.dave, 'proposal', 'a', '0102')), 'ram_usage_exceeded');
      await world.push(store(world.dave, 'proposal', 'a', '01'));
    },
    { contract: PROBE },
  );
});
