import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { cli } from '../../harness/cli.js';
import { ROOT } from '../../scripts/paths.js';

describe('npm run node', () => {
  it('leaves a chain that works with the URL and key it prints, and takes it down when stopped', async () => {
    const child = spawn(process.execPath, ['--import', 'tsx', 'scripts/node.ts', '--port', '0'], {
      cwd: ROOT,
    });
    const ended = once(child, 'exit');
    let env;
    try {
      const [printed] = await once(child.stdout, 'data');
      env = Object.fromEntries(
        [...String(printed).matchAll(/^export (\w+)=(.+)$/gm)].map((match) => match.slice(1)),
      );
      expect(env).to.have.keys('CYBER_MSIG_URL', 'CYBER_MSIG_KEY');
      expect((await cli(['propose', 'alice', 'pay', 'examples/transfer.json'], { env })).status).to.equal(0);
    } finally {
      child.kill('SIGINT');
      await ended;
    }
    await sleep(200);
    const answer = await fetch(`${env.CYBER_MSIG_URL}/v1/chain/get_info`).catch((error) => error.cause.code);
    expect(answer).to.equal('ECONNREFUSED');
  });
});
