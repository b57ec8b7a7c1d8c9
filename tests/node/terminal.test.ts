import { expect } from 'chai';
import { COMMAND } from '../../harness/cli.js';
import { onTerminal } from '../../harness/terminal.js';
import { authority, updateAuth } from '../../src/antelope/builders.js';
import { useStoryChain } from '../support/story-cli.js';

const ESCAPE = '\u001b[';

describe('the command, on a pseudo-terminal', () => {
  const story = useStoryChain();
  const approved = async () => (await story.json('list alice'))[0].approved;

  const atTerminal = (args, reply = async () => '', env = {}) =>
    onTerminal([process.execPath, COMMAND, ...args.split(' ')], { ...story.env, ...env }, reply);

  beforeEach(async () => {
    await story.run('cancel alice pay alice');
    await story.json('propose alice pay examples/transfer.json');
  });

  it('shows the review, asks, and approves when the user types y', async () => {
    const { hash } = await story.json('review alice pay');
    const { status, screen } = await atTerminal('approve alice pay bob@msig', async () => 'y\n');
    const [review, ...afterPrompt] = screen.split('Approve this proposal as bob@msig?');
    expect(afterPrompt).to.have.length(1);
    expect(review).to.include(hash).and.include('10.0000 SYS from');
    expect([status, await approved()]).to.deep.equal([0, 1]);
  });

  it('approves nothing after n, Enter, the end of input or Ctrl-C', async () => {
    for (const typed of ['n\n', '\n', '\u0004', '\u0003']) {
      const { status, screen } = await atTerminal('approve alice pay bob@msig', async () => typed);
      expect(screen).to.include('[y/N]');
      expect(status).to.not.equal(0);
    }
    expect(await approved()).to.equal(0);
  });

  it('approves nothing if the proposal is replaced while the prompt is waiting', async () => {
    const { status, screen } = await atTerminal('approve alice pay bob@msig', async () => {
      await story.json('cancel alice pay alice');
      await story.json('propose alice pay examples/payroll.jsonc');
      return 'yes\n';
    });
    expect([status, screen.includes('The proposal was replaced'), await approved()]).to.deep.equal([
      1,
      true,
      0,
    ]);
  });

  it("needs the proposal's name, and not y, to approve despite a danger", async () => {
    const takeover = JSON.stringify(updateAuth('multisig', authority(1, ['fund']), { signer: 'multisig' }));
    await story.json('cancel alice pay alice');
    const { findings } = await story.json('propose alice pay -', { input: takeover });
    expect(findings[0]).to.include({ code: 'sole_control' });
    const { screen } = await atTerminal('approve alice pay bob@msig', async () => 'y\n');
    expect(screen).to.include('The review found 1 danger. To continue anyway, type pay:');
    expect(await approved()).to.equal(0);
    await atTerminal('approve alice pay bob@msig', async () => 'pay\n');
    expect(await approved()).to.equal(1);
  });

  it('uses colour, unless NO_COLOR is set, and shows progress', async () => {
    expect((await atTerminal('inbox bob')).screen)
      .to.include(ESCAPE)
      .and.include('Searched 1 of 1 proposers');
    expect((await atTerminal('inbox bob', undefined, { NO_COLOR: '1' })).screen)
      .to.include('pending')
      .and.not.include(ESCAPE);
  });
});
