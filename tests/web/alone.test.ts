import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { call } from '../../harness/chain.js';
import { padWasm, TOKEN } from '../../harness/contracts.js';
import { olderPeer } from '../../harness/node/peers.js';
import { serve } from '../../harness/server.js';
import { World } from '../../harness/world.js';
import { ROOT } from '../../harness/paths.js';
import { setCode } from '../../src/antelope/builders.js';
import { pageFile } from '../../src/artifacts/page.js';
import { answerOf, edited } from '../support/providers.js';
import { chain } from '../support/suite.js';
import { cloudWallet } from './cloud-wallet.js';
import { button, expectAccessible, hosting, press, sees, useBrowser } from './visit.js';

const FILE = String(pathToFileURL(join(ROOT, 'dist/web/cyber-msig.html')));

describe('the page as a standalone file', function () {
  this.timeout(180_000);
  const servers = [];
  const visit = useBrowser(() => servers.map(({ url }) => url));
  after(() => servers.forEach(({ close }) => close()));

  /** Starts a node that allows requests from other sites, as a public node does. */
  async function openNode(provider = chain.provider) {
    servers.push(
      await serve(
        { provider },
        ({ response }) => void response.setHeader('access-control-allow-origin', '*'),
      ),
    );
    return servers.at(-1).url;
  }

  async function host(answer) {
    servers.push(await hosting(answer));
    return servers.at(-1).url;
  }

  async function open(address, world, { key }, settings = {}) {
    const page = await visit(`${address}#/proposal/${key.proposer}/${key.proposal_name}`);
    for (const [label, value] of Object.entries({
      'Node URL': await openNode(),
      'Multisig contract': world.contract,
      ...settings,
    })) {
      await page.getByLabel(new RegExp(`^${label}`)).fill(value);
    }
    await expectAccessible(page);
    await button(page, 'Save').click();
    await sees(page, 'Summary: ');
    return page;
  }

  it('works from disk, with a stock eosio.msig, and keeps its settings', async () => {
    const world = await World.create(chain, { contract: olderPeer().contract });
    const page = await open(FILE, world, await world.approved());
    await page.reload();
    await sees(page, '2 of 2');
  });

  it('shows as a danger that a second node disagrees', async () => {
    const world = await World.create(chain);
    const lying = edited(chain.provider, async (name, _, ask) =>
      name === 'get_account' ? answerOf({ ...(await ask()).json, privileged: true }) : undefined,
    );
    const page = await open(FILE, world, await world.propose(), { 'Second node': await openNode(lying) });
    await sees(page, 'The two nodes disagree');
  });

  it('works from a static host, and signs with Cloud Wallet', async () => {
    const world = await World.create(chain);
    const [proposal, { chain_id }] = [await world.propose(), await call(chain.provider, 'get_info')];
    const wallet = await host(cloudWallet(world.signers[1], chain_id, [chain.key]));
    const page = await open(`${await host(pageFile)}/`, world, proposal, { 'Cloud Wallet URL': wallet });
    await page.locator('nav button').click();
    await button(page, 'Cloud Wallet').click();
    await press(page, 'Approve', 'Approved');
    expect((await proposal.approvals()).provided).to.deep.equal([world.signers[1]]);
  });

  it('shows each of 500 payments, and 450 KB of code by its hash', async () => {
    const world = await World.create(chain);
    const actions = Array.from({ length: 500 }, (_, i) => world.transfer((i + 1) / 10_000));
    expect(
      await (await open(FILE, world, await world.propose({ actions }))).locator('.actions > li').count(),
    ).to.equal(500);
    const upgrade = await world.propose({
      name: 'upgrade',
      actions: [setCode(world.multisig, padWasm(TOKEN.wasm, 450 * 1024))],
    });
    expect(await (await open(FILE, world, upgrade)).locator('main').textContent())
      .to.include('460,800 bytes')
      .and.have.length.below(3000);
  });
});
