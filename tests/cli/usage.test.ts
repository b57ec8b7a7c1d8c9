import { expect } from 'chai';
import { cli } from '../../harness/cli.js';

const COMMANDS =
  'propose review approve unapprove cancel exec invalidate list inbox sweep deploy verify demo'.split(' ');
const READING = ['review', 'list', 'inbox', 'verify', 'demo'];

describe('the command, without a node', () => {
  it('has help with an example for each subcommand', async () => {
    const listed = [...(await cli(['--help'])).stdout.matchAll(/^ {2}([a-z]+) /gm)].map((match) => match[1]);
    expect(listed).to.deep.equal([...COMMANDS, 'help']);
    for (const name of COMMANDS) {
      const { status, stdout } = await cli([name, '--help']);
      expect([status, stdout.includes(`Example:\n  cyber-msig ${name}`)], name).to.deep.equal([0, true]);
      for (const flag of ['--dry-run', '--unsigned', '--esr']) {
        expect(stdout.includes(flag), name).to.equal(!READING.includes(name));
      }
    }
  });

  it('ends with 2 and the usage when no subcommand is named', async () => {
    const { status, stderr } = await cli([]);
    expect([status, stderr.includes('Usage: cyber-msig')]).to.deep.equal([2, true]);
  });

  it('plays the story in the demo', async () => {
    const steps = JSON.parse((await cli(['demo', '--json'])).stdout);
    expect(
      steps.map(({ proposal, refusal }) => refusal?.message ?? proposal?.state ?? 'none').join(', '),
    ).to.equal(
      'none, pending, pending, pending, ready, pending, transaction authorization failed, ready, pending, ' +
        'transaction authorization failed, pending, ready, none, pending',
    );
    expect(steps.at(-2).balances).to.deep.equal({ multisig: '750.0000 SYS', fund: '250.0000 SYS' });
  });

  it('loads the emulator for the demo alone', async () => {
    const loads = async (args) =>
      /@proton\/vert/.test((await cli(args, { env: { NODE_DEBUG: 'esm' } })).stderr);
    expect([await loads(['review', 'alice', 'Bad_Name']), await loads(['demo'])]).to.deep.equal([
      false,
      true,
    ]);
  });
});
