import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'chai';
import { cleanEnv, COMMAND } from '../../harness/cli.js';
import { ROOT } from '../../scripts/paths.js';
import { useStoryChain } from '../support/story-cli.js';

const IN_A_PTY = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])) % 256)';
const ESCAPE = '\u001b[';

describe('the command, on a pseudo-terminal', () => {
  const story = useStoryChain();
  const approved = async () => (await story.json('list alice'))[0].approved;

  /** `reply` gives what to type at the question. */
  async function atTerminal(args, reply = async () => '', env = {}) {
    const options = { cwd: ROOT, env: cleanEnv({ ...story.env, TERM: 'xterm', ...env }), timeout: 30_000 };
    const child = spawn('python3', ['-c', IN_A_PTY, process.execPath, COMMAND, ...args.split(' ')], options);
    let screen = '';
    child.stdout.setEncoding('utf8').on('data', async (text) => {
      screen += text;
      if (screen.endsWith('[y/N] ')) child.stdin.write(await reply());
    });
    const [status] = await once(child, 'close');
    return { status, screen };
  }

  beforeEach(async () => {
    await story.run('cancel alice pay alice');
    await story.json('propose alice pay examples/transfer.json');
  });

  it('shows the review, asks, and approves on a yes', async () => {
    const { hash } = await story.json('review alice pay');
    const { status, screen } = await atTerminal('approve alice pay bob@msig', async () => 'y\n');
    expect(screen.split('Approve this as bob@msig?')[0]).to.include(hash).and.include('"10.0000 SYS"');
    expect([status, await approved()]).to.deep.equal([0, 1]);
  });

  it('approves nothing on a no, on Enter, on the end of input or on Ctrl-C', async () => {
    for (const typed of ['n\n', '\n', '\u0004', '\u0003']) {
      const { status, screen } = await atTerminal('approve alice pay bob@msig', async () => typed);
      expect(screen).to.include('[y/N]');
      expect(status).to.not.equal(0);
    }
    expect(await approved()).to.equal(0);
  });

  it('approves nothing if the proposal is swapped while the question stands', async () => {
    const { status, screen } = await atTerminal('approve alice pay bob@msig', async () => {
      await story.json('cancel alice pay alice');
      await story.json('propose alice pay examples/payroll.jsonc');
      return 'yes\n';
    });
    expect([status, screen.includes('The proposal changed'), await approved()]).to.deep.equal([1, true, 0]);
  });

  it('uses colour, unless NO_COLOR is set, and shows progress', async () => {
    expect((await atTerminal('inbox bob')).screen)
      .to.include(ESCAPE)
      .and.include('Read 1 of 1 proposers');
    expect((await atTerminal('inbox bob', undefined, { NO_COLOR: '1' })).screen)
      .to.include('pending')
      .and.not.include(ESCAPE);
  });
});
