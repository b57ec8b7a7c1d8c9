import { expect } from 'chai';
import { rawAction } from '../../harness/builders.js';
import { ramUsage } from '../../harness/chain.js';
import { emulatorScenario, scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

describe('at scale', () => {
  scenario('a proposal of 450 KB runs', async (world, [alice, bob]) => {
    const data = Uint8Array.from({ length: 450 * 1024 }, (_, i) => i % 251);
    const actions = [rawAction(world.fund, 'upload', world.multisig, data), world.transfer()];
    const proposal = await world.propose({ actions, description: 'large' });
    await world.push(proposal.approveAction(alice, proposal.hash), proposal.approveAction(bob));
    expect(await proposal.status()).to.include({ state: 'ready', proposal_hash: proposal.hash });
    const traces = await proposal.exec();
    expect(traces[1].act.data === Buffer.from(data).toString('hex'), 'the same bytes').to.equal(true);
    expect(await world.balance()).to.equal(10);
  });

  emulatorScenario(
    'a plain approve, unapprove and cancel do not load a large transaction',
    async (world, [alice, bob]) => {
      const proposal = await world.propose({
        actions: [rawAction(world.fund, 'upload', world.multisig, new Uint8Array(100_000))],
      });
      const pages = async (action) => {
        await world.push(action);
        return chain.emulator.host.vm._memory.buffer.byteLength / 65_536;
      };
      expect(await pages(proposal.approveAction(alice, proposal.hash))).to.be.above(1);
      for (const action of [
        proposal.approveAction(bob),
        proposal.unapproveAction(bob),
        proposal.cancelAction(),
      ]) {
        expect(await pages(action)).to.equal(1);
      }
    },
  );

  scenario('1,000 actions run in order', async (world) => {
    const numbers = Array.from({ length: 1000 }, (_, i) => i.toString(16).padStart(4, '0'));
    const proposal = await world.approved({
      actions: numbers.map((hex) => rawAction(world.fund, 'note', world.multisig, hex)),
    });
    const traces = await proposal.exec();
    expect(traces.slice(1).map(({ act }) => act.data)).to.deep.equal(numbers);
  });

  scenario('300 signers approve, and the RAM never changes', async (world) => {
    const members = await world.setCouncil(300, 300);
    const proposal = await world.propose({ requested: members });
    const used = await ramUsage(chain, world.alice);
    // Each list's length needs two bytes from 128 on.
    for (const [from, to] of [
      [0, 127],
      [127, 128],
      [128, 172],
      [172, 173],
      [173, 299],
    ]) {
      await proposal.approve(...members.slice(from, to));
      expect(await ramUsage(chain, world.alice)).to.equal(used);
      expect(await proposal.status()).to.include({ state: 'pending', approved: to, outstanding: 300 - to });
    }
    await world.refuses(() => proposal.exec(), 'transaction authorization failed');
    await proposal.approve(members[299]);
    await proposal.exec();
    expect(await world.balance()).to.equal(10);
  });
});
