import { expect } from 'chai';
import { startRelay } from '../../harness/relay.js';
import { useStoryChain } from '../support/story-cli.js';

describe("the command's lists", function () {
  this.timeout(120_000);
  const story = useStoryChain();

  async function propose(who, draft, ...options) {
    const { stdout: input } = await story.run(`draft ${draft}`);
    return story.run([...`propose ${who} -`.split(' '), ...options], { input });
  }

  let proposed;
  before(async () => {
    const rent = 'transfer multisig fund 600 SYS --memo rent';
    await propose('alice rent', rent, '--approve', 'alice@msig');
    const { hash } = await story.json('review alice rent');
    await story.json(`approve alice rent bob@msig --hash ${hash}`);
    proposed = await propose('carol again', rent);
    await propose('fund refund', 'members multisig --add fund=2', '--description', 'Refund\u001b[2J');
  });

  it('warn of a conflicting open proposal when proposing', () => {
    expect(proposed.stdout).to.include('and so does the open proposal rent by alice');
  });

  it("show a treasury's queue in groups, with summaries and conflicts", async () => {
    const { stdout } = await story.run('queue multisig@active');
    const inOrder = [
      'Ready: ',
      'Pay 600.0000 SYS from multisig to fund',
      'Warning: Together with again by carol, this proposal pays 1200.0000 SYS, but multisig has 1000.0000 SYS',
      'Warning: This proposal makes the same payment as again by carol',
      'Waiting for approvals',
      'Can still approve: alice@msig, bob@msig and carol@active.',
      'no signer of multisig has proposed or approved',
      'Change who controls multisig@active',
      'fund says: "Refund\\u001b[2J"',
      'This list is not a review',
    ].map((text) => stdout.indexOf(text));
    expect(inOrder).to.not.include(-1);
    expect(inOrder).to.deep.equal(inOrder.toSorted((a, b) => a - b));
    expect((await story.json('queue multisig')).map(({ conflicts }) => conflicts)).to.deep.equal([
      [{ proposer: 'carol', proposal_name: 'again', kinds: ['balance', 'payment'] }],
      [{ proposer: 'alice', proposal_name: 'rent', kinds: ['balance', 'payment'] }],
      [],
    ]);
    expect((await story.run('queue fund')).stdout).to.equal('No open proposal uses the authority of fund.\n');
  });

  it('keep an approved proposal at the top of the inbox, and in its JSON only with --all', async () => {
    const names = async (args) => (await story.json(args)).map(({ proposal_name }) => proposal_name);
    expect(await names('inbox bob@msig')).to.deep.equal(['again', 'refund']);
    expect(await names('inbox bob --all')).to.deep.equal(['rent', 'again', 'refund']);
    expect((await story.run('inbox bob')).stdout).to.match(
      /^Ready: [^]*rent[^]*Approved by bob@msig[^]*Waiting for bob[^]*again/,
    );
  });

  it('report proposals on standard error during a slow inbox scan, and still sort the list', async () => {
    const relay = await startRelay(story.chain.provider, { latency: 500 });
    const { stdout, stderr } = await story.run(`inbox bob --url ${relay.url}`).finally(() => relay.close());
    expect(stderr).to.include('Still searching. Found rent by alice: Pay 600.0000 SYS');
    expect(stdout).to.equal((await story.run('inbox bob')).stdout);
  });

  it('refuse an account that does not exist, with status 2', async () => {
    for (const command of ['inbox', 'queue', 'watch']) {
      const { status, stdout, stderr } = await story.run(`${command} bobb@msig`);
      expect([status, stdout], command).to.deep.equal([2, '']);
      expect(stderr).to.include('The account bobb does not exist.');
    }
  });
});
