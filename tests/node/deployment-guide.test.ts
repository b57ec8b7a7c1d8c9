import { createHash } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { call, rawRows } from '../../harness/chain.js';
import { cleanEnv, cli } from '../../harness/cli.js';
import { MSIG } from '../../harness/contracts.js';
import { startCleos } from '../../harness/node/cleos.js';
import { NodeChain } from '../../harness/node/node-chain.js';
import { olderPeer } from '../../harness/node/peers.js';
import { output } from '../../harness/process.js';
import { scratchFolder } from '../../harness/scratch.js';
import { balanceOf, setUpStory } from '../../harness/story-chain.js';
import { ROOT } from '../../scripts/paths.js';
import { setContract } from '../../src/antelope/builders.js';
import { blocksOf, pathWithCommand, readPage } from '../support/manual.js';

const sections = new Map(
  readPage('docs/guides/deploy-the-contract.md')
    .split(/^##+ /m)
    .map((section) => [section.split('\n')[0], blocksOf(section, 'sh').join('')]),
);
const codeHash = createHash('sha256').update(MSIG.wasm).digest('hex');

describe("the deployment guide's commands, run as they are written", () => {
  let chain, tools;
  const ran = new Set();
  const cwd = scratchFolder();
  const account = (account_name) => call(chain.provider, 'get_account', { account_name });

  function follow(heading) {
    ran.add(heading);
    const env = cleanEnv({
      PATH: pathWithCommand(tools.path),
      KEY: chain.key.toPublic().toLegacyString(),
      CYBER_MSIG_URL: chain.url,
      CYBER_MSIG_KEY: chain.key.toWif(),
    });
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

  it('run a proposal with push action, get table and status', async () => {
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

  it('upgrade eosio.msig through a proposal of its own, or keep the proposal if the chain would drop it', async () => {
    const printed = await follow('By a proposal').catch(String);
    expect(printed).to.include(chain.isLeap4 ? 'The code of eosio.msig matches' : 'this chain runs none');
    expect(await rawRows(chain, 'eosio.msig', 'alice', 'proposal')).to.have.length(chain.isLeap4 ? 0 : 1);
  });

  it('upgrade eosio.msig by signatures alone', async () => {
    if (chain.isLeap4) await chain.push(setContract('eosio.msig', olderPeer().contract));
    expect(await follow('By signatures'))
      .to.include('The code of eosio.msig matches')
      .and.include('drop-in ABI');
  });

  it('are all covered above', () => {
    expect([...sections].filter(([, script]) => script).map(([heading]) => heading)).to.have.members([
      ...ran,
    ]);
  });
});
