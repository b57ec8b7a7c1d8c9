import { expect } from 'chai';
import { rawAction } from '../../../harness/builders.js';
import { ramUsage } from '../../../harness/chain.js';
import { SECOND } from '../../../harness/world.js';
import { emulatorScenario, scenario } from '../../support/scenario.js';
import { chain } from '../../support/suite.js';

describe('exec', () => {
  scenario('sends the actions inline and in order, once, and refunds the RAM', async (world) => {
    const before = await ramUsage(chain, world.alice);
    const actions = ['c', 'a', 'b'].map((name) => rawAction(world.fund, name, world.multisig, 'ff'));
    const proposal = await world.approved({ actions });
    const traces = await proposal.exec();
    expect(traces.map(({ act }) => act.name)).to.deep.equal(['exec', 'c', 'a', 'b']);
    expect(await ramUsage(chain, world.alice)).to.equal(before);
    await world.refuses(() => proposal.exec(), 'proposal not found');
  });

  scenario('undoes everything and keeps the proposal when an action fails', async (world) => {
    const proposal = await world.approved({ actions: [world.transfer(60), world.transfer(60)] });
    await world.refuses(() => proposal.exec(), 'overdrawn balance');
    expect(await proposal.state()).to.equal('ready');
  });

  scenario('does not let a proposal execute itself again', async (world) => {
    const again = (await world.draft()).execAction(world.multisig);
    const proposal = await world.approved({ actions: [world.transfer(), again] });
    await world.refuses(() => proposal.exec(), 'proposal not found');
  });

  scenario('frees the name before the actions run', async (world) => {
    const next = await world.draft({ proposer: world.carol, actions: [world.transfer(1)] });
    const proposal = await world.approved({ proposer: world.carol, actions: [next.proposeAction()] });
    await proposal.approve(world.signers[2]);
    await proposal.exec();
    expect(await next.status()).to.include({ proposal_hash: next.hash, approved: 0 });
  });

  scenario('needs approval for every permission that any action declares', async (world, signers) => {
    const actions = [world.transfer(), rawAction(world.fund, 'note', [world.multisig, world.dave])];
    await world.refuses(() => world.propose({ actions }), 'transaction authorization failed');
    const proposal = await world.approved({ actions, requested: [...signers, world.dave] });
    // Signing exec is not approving.
    await world.refuses(() => proposal.exec(world.dave), 'transaction authorization failed');
    await proposal.approve(world.dave);
    await proposal.exec();
    expect(await world.balance()).to.equal(10);
  });

  emulatorScenario('works until the end of the second in which the proposal expires', async (world) => {
    const first = await world.approved({ expiresIn: 10 });
    const second = await world.approved({ expiresIn: 10, name: 'second' });
    await chain.wait(10.5 * SECOND);
    await first.exec();
    await chain.wait(0.5 * SECOND);
    await world.refuses(() => second.exec(), 'transaction expired');
  });
});
