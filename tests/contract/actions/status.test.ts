import { expect } from 'chai';
import { timeOf } from '../../../harness/proposal.js';
import { SECOND } from '../../../harness/world.js';
import { emulatorScenario, scenario } from '../../support/scenario.js';
import { chain } from '../../support/suite.js';

describe('status', () => {
  scenario('reports on a pending proposal, unsigned and read-only', async (world, [alice]) => {
    const proposal = await world.propose();
    await proposal.approve(alice);
    expect(await proposal.status()).to.deep.equal({
      state: 'pending',
      proposal_hash: proposal.hash,
      expiration: String(proposal.fields.transaction.expiration),
      earliest_exec_time: null,
      approved: 1,
      invalidated: 0,
      outstanding: 2,
    });
  });

  scenario('also answers in an ordinary transaction, and writes nothing', async (world) => {
    const proposal = await world.approved({ delay: 60 });
    const before = await world.snapshot();
    const [trace] = await world.push(world.action('status', world.dave, proposal.key));
    expect(trace.return_value_hex_data).to.have.length(2 * 65);
    expect(await world.snapshot()).to.deep.equal(before);
  });

  scenario('says that a proposal is not found', async (world) => {
    const absent = await world.draft();
    await world.refuses(() => absent.status(), 'proposal not found');
  });

  emulatorScenario('goes from waiting to ready to expired', async (world) => {
    const start = await chain.now();
    const proposal = await world.approved({ delay: 10, expiresIn: 20 });
    const seen = [];
    for (const step of [9.5, 0.5, 10.5, 0.5]) {
      await chain.wait(step * SECOND);
      const { state, earliest_exec_time: earliest, approved } = await proposal.status();
      seen.push([state, earliest && timeOf(earliest) - start, approved]);
    }
    expect(seen).to.deep.equal([
      ['waiting', 10_000, 2],
      ['ready', 10_000, 2],
      ['ready', 10_000, 2],
      ['expired', null, 2],
    ]);
  });
});
