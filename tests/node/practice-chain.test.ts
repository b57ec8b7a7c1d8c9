import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { cleanEnv } from '../../harness/cli.js';
import { output } from '../../harness/process.js';
import { ROOT } from '../../harness/paths.js';

describe('npm run node', () => {
  it('prints four lines that point the command and cleos at its chain, and stops the chain on Ctrl-C', async () => {
    const child = spawn(process.execPath, ['--import', 'tsx', 'scripts/node.ts', '--port', '0'], {
      cwd: ROOT,
    });
    const ended = once(child, 'exit');
    let url;
    try {
      const [printed] = await once(child.stdout, 'data');
      const lines = String(printed).trim().split('\n').slice(-4).join('\n');
      url = /CYBER_MSIG_URL=(.+)/.exec(lines)[1];
      const script = `${lines}\ncyber-msig propose alice pay examples/transfer.json\ncleos get table cyber.msig alice proposal`;
      expect(await output('bash', ['-ec', script], { env: cleanEnv() })).to.include('"proposal_name": "pay"');
    } finally {
      child.kill('SIGINT');
      await ended;
    }
    await sleep(200);
    const answer = await fetch(`${url}/v1/chain/get_info`).catch((error) => error.cause.code);
    expect(answer).to.equal('ECONNREFUSED');
  });
});
