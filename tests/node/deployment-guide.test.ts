import { createHash } from 'node:crypto';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { call } from '../../harness/chain.js';
import { cli } from '../../harness/cli.js';
import { MSIG } from '../../harness/contracts.js';
import { startCleos } from '../../harness/node/cleos.js';
import { NodeChain } from '../../harness/node/node-chain.js';
import { olderPeer } from '../../harness/node/peers.js';
import { output } from '../../harness/process.js';
import { scratchFolder } from '../../harness/scratch.js';
import { balanceOf, setUpStory } from '../../harness/story-chain.js';
import { ROOT } from '../../scripts/paths.js';

const guide = readFileSync(join(ROOT, 'docs/deployment.md'), 'utf8');
const sections = new Map(
  guide
    .split(/^## /m)
    .map((section) => [
      section.split('\n')[0],
      [...section.matchAll(/^```sh\n(.*?)^```/gms)].map((block) => block[1]).join(''),
    ]),
);
const codeHash = createHash('sha256').update(MSIG.wasm).digest('hex');

describe("the deployment guide's commands, run as they are written", () => {
  let chain, tools;
  const ran = new Set();
  const cwd = scratchFolder();
  const account = (account_name) => call(chain.provider, 'get_account', { account_name });

  function follow(heading) {
    ran.add(heading);
    const env = { ...process.env, PATH: tools.path, KEY: chain.key.toPublic().toLegacyString() };
    return output('bash', ['-euo', 'pipefail', '-c', sections.get(heading)], { cwd, env });
  }

  before(async () => {
    chain = await NodeChain.start();
    await setUpStory(chain, { 'eosio.msig': olderPeer().contract });
    tools = await startCleos(chain);
    symlinkSync(join(ROOT, 'build'), join(cwd, 'build'));
  });
  after(() => [tools, chain].forEach((daemon) => daemon?.stop()));

  it('deploy it privileged', async () => {
    expect(await follow('Privileged')).to.include(`code hash: ${codeHash}`);
    expect((await account('cyber.msig')).privileged).to.equal(true);
  });

  it('leave an ABI that `verify` accepts, though cleos packed it', async () => {
    expect((await cli(['verify', '--url', chain.url])).status).to.equal(0);
  });

  it('run a proposal with push action, get table and a read-only status', async () => {
    const printed = await follow('A proposal with cleos alone');
    expect(printed).to.include('"description": "Monthly payment"');
    expect(printed).to.match(/"state": ?"ready"/);
    expect(await balanceOf(chain, 'fund')).to.equal(10);
  });

  it('deploy it unprivileged, with the grant', async () => {
    await follow('Unprivileged');
    expect((await account('teammsig')).privileged).to.equal(false);
    const { required_auth } = (await account('multisig')).permissions.find(
      ({ perm_name }) => perm_name === 'active',
    );
    expect(required_auth.accounts).to.deep.include({
      permission: { actor: 'teammsig', permission: 'eosio.code' },
      weight: 2,
    });
  });

  it('upgrade eosio.msig through a proposal of its own', async () => {
    expect(await follow('Upgrade from eosio.msig')).to.include(`code hash: ${codeHash}`);
  });

  it('are all covered above', () => {
    expect([...sections].filter(([, script]) => script).map(([heading]) => heading)).to.have.members([
      ...ran,
    ]);
  });
});
