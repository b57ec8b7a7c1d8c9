import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'chai';
import { cleanEnv, COMMAND } from '../../harness/cli.js';
import { scratchFolder } from '../../harness/scratch.js';
import { balanceOf } from '../../harness/story-chain.js';
import { useStoryChain } from '../support/story-cli.js';

describe('the command, with no JSON written by hand', () => {
  const story = useStoryChain();
  const draft = async (args) => {
    const { status, stdout, stderr } = await story.run(`draft ${args}`);
    expect(status, stderr).to.equal(0);
    return stdout;
  };
  const withHistory = (args) => story.run(`${args} --history-url ${story.env.CYBER_MSIG_URL} --since 2m`);

  it('repeats --url and --contract in a command that it suggests', async () => {
    const where = `--url ${story.env.CYBER_MSIG_URL} --contract cyber.msig`;
    expect((await story.run(`review alice nope ${where}`)).stderr)
      .to.include('alice has no proposal with that name on cyber.msig')
      .and.include(`cyber-msig list alice ${where}`);
  });

  it('points to the earlier command when a pipe brings nothing', async () => {
    const { status, stderr } = await story.run('propose alice pay -', { input: '' });
    expect([status, stderr.includes('the command before the pipe')]).to.deep.equal([2, true]);
  });

  it('drafts, proposes two files with an approval, declines, executes with the last approval, and shows the history', async () => {
    const file = join(scratchFolder(), 'payroll.json');
    writeFileSync(file, await draft('payroll multisig examples/payroll.csv'));
    const input = await draft('transfer multisig fund 12.5 SYS --memo rent');
    const { hash } = await story.json(`propose alice pay - ${file} --approve alice@msig`, { input });
    await story.json('decline alice pay bob@msig --reason =late');
    expect((await story.run('inbox bob')).stdout)
      .to.include('1 of 2')
      .and.include('bob@msig (you declined or withdrew)');
    expect(await story.json(`approve alice pay carol --hash ${hash} --exec`)).to.include({
      with_exec: true,
      confirmed: true,
    });
    expect(await balanceOf(story.chain, 'fund')).to.equal(12.5);

    const [timeline] = JSON.parse((await withHistory('history alice pay --json')).stdout);
    expect(timeline).to.include({ hash, outcome: 'executed' });
    expect((await withHistory('history')).stdout).to.match(
      /pay by alice: executed[^]*declined by bob@msig[^]*Searched .* from 20/,
    );
    const [heading, row] = (await withHistory('history --csv')).stdout.split('\r\n');
    expect(heading).to.match(/,ended_in,description,summary$/);
    expect(row)
      .to.include(`alice,pay,${hash},executed`)
      .and.match(/,Pay [\d.]+ SYS from multisig to 4 accounts$/);
    const { status, stderr } = await withHistory('review alice pay');
    expect([status, stderr.includes('executed by carol')]).to.deep.equal([1, true]);
  });

  it('prints no file for a draft that could never run', async () => {
    expect(await story.run('draft transfer multisig nobody 1 SYS')).to.include({ status: 2, stdout: '' });
    expect(await story.run('propose alice pay examples/transfer.json --approve fund')).to.include({
      status: 2,
    });
  });

  it('compares a proposed contract with a folder', async () => {
    await story.json('propose alice code -', { input: await draft('contract multisig build/cyber.msig') });
    expect(
      (await story.run('review alice code --compare build/cyber.msig')).stdout.match(
        /The new (?:code|ABI) matches your build/g,
      ),
    ).to.have.length(2);
    expect(
      (await story.run('review alice code --compare dist/cli')).stdout.match(
        /The new (?:code|ABI) does not match your build/g,
      ),
    ).to.have.length(2);
    expect((await story.run('review alice code --compare docs')).status).to.equal(2);
  });

  it('sends directly, but locks an account permanently only with --yes', async () => {
    const input = await draft(`members fund@owner --add eosio.null --remove ${story.chain.key.toPublic()}`);
    const { status, stderr } = await story.run('send -', { input });
    expect([
      status,
      stderr.includes('DANGER   After execution, nobody can meet the threshold of fund@owner'),
    ]).to.deep.equal([2, true]);
    expect(await story.json('send - --yes', { input })).to.include({ confirmed: true });
  });

  it('prints one JSON object per line when watching', async () => {
    const child = spawn(process.execPath, [COMMAND, 'watch', 'bob', '--json'], { env: cleanEnv(story.env) });
    const [value] = await once(createInterface(child.stdout), 'line').finally(() => child.kill());
    expect(JSON.parse(value)).to.include({ event: 'requested', proposer: 'alice', proposal_name: 'code' });
  });
});
