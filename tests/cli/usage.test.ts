import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cli } from '../../harness/cli.js';
import { DRAFTS, SUBCOMMANDS } from '../../src/cli/subcommands.js';
import { ROOT } from '../../harness/paths.js';

const COMMANDS =
  'draft propose send review approve decline unapprove cancel exec invalidate list inbox queue account history ledger watch sweep deploy verify web demo'.split(
    ' ',
  );
const READ_ONLY = [
  'draft',
  'review',
  'list',
  'inbox',
  'queue',
  'account',
  'history',
  'ledger',
  'watch',
  'verify',
  'web',
  'demo',
];

describe('the command, without a node', () => {
  it('has help with an example for each subcommand', async () => {
    const listed = [...(await cli(['--help'])).stdout.matchAll(/^ {2}([a-z]+) /gm)].map((match) => match[1]);
    expect(listed).to.deep.equal([...COMMANDS, 'help']);
    const helps = await Promise.all(COMMANDS.map((name) => cli([name, '--help'])));
    for (const [i, name] of COMMANDS.entries()) {
      const { status, stdout } = helps[i];
      expect([status, stdout.includes(`Example:\n  cyber-msig ${name}`)], name).to.deep.equal([0, true]);
      for (const flag of ['--dry-run', '--unsigned', '--esr']) {
        expect(stdout.includes(flag), name).to.equal(!READ_ONLY.includes(name));
      }
    }
  });

  it('explains every argument of every subcommand', () => {
    for (const { usage, args = {} } of [...DRAFTS, ...SUBCOMMANDS]) {
      expect(Object.keys(args), usage).to.deep.equal(usage.match(/(?<=[<[])\w+/g) ?? []);
    }
  });

  it('exits with status 2 and prints the usage when no subcommand is given', async () => {
    const { status, stderr } = await cli([]);
    expect([status, stderr.includes('Usage: cyber-msig')]).to.deep.equal([2, true]);
  });

  it('plays the story in the demo', async () => {
    const steps = JSON.parse((await cli(['demo', '--json'])).stdout);
    expect(
      steps.map(({ proposal, refusal }) => refusal?.message ?? proposal?.state ?? 'none').join(', '),
    ).to.equal(
      'none, pending, pending, pending, ready, pending, transaction authorization failed, ready, ready, pending, ' +
        'transaction authorization failed, ready, none, pending',
    );
    expect(steps.at(-2).balances).to.deep.equal({ multisig: '750.0000 SYS', fund: '250.0000 SYS' });
    const { effects, findings } = steps.at(-1).review;
    expect([effects.measured, effects.transfers, effects.balances[0].after]).to.deep.equal([
      true,
      [],
      '0.0000 SAVE',
    ]);
    expect(findings.map(({ code }) => code)).to.include('unexplained_balance');
  });

  /** Returns the packages whose code the command loads. The bundle has a comment that names each file in it. */
  async function loaded(...args) {
    const { stderr } = await cli(args, { env: { NODE_DEBUG: 'esm,module' } });
    const files = [...new Set(stderr.match(/dist\/cli\/[\w-]+\.c?js/g))];
    const code = files.map((path) => readFileSync(join(ROOT, path), 'utf8')).join('\n');
    return [...new Set(code.match(/(?<=^\/\/ .*node_modules\/)(@[^/]+\/)?[^/]+(?!.*node_modules)/gm))];
  }

  it('loads the emulator only for the demo', async () => {
    expect(await loaded('review', 'alice', 'Bad_Name')).to.not.include('@proton/vert');
    expect(await loaded('demo')).to.include('@proton/vert');
  });

  it('loads only what a subcommand uses', async () => {
    const forReview = await loaded('review', 'alice', 'Bad_Name');
    expect(forReview).to.include('@wharfkit/antelope');
    for (const name of ['elliptic', 'pako', 'jsonc-parser', '@wharfkit/signing-request']) {
      expect(forReview).to.not.include(name);
    }
  });

  it('ships a notice for each bundled package', async () => {
    const notices = readFileSync(join(ROOT, 'dist/cli/NOTICES.txt'), 'utf8');
    for (const name of [...(await loaded('demo')), 'proton-tsc']) expect(notices).to.include(`\n== ${name} `);
    expect(notices).to.include(readFileSync(join(ROOT, 'node_modules/commander/LICENSE'), 'utf8').trim());
  });
});
