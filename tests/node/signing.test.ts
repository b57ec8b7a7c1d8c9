import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startCleos } from '../../harness/node/cleos.js';
import { scratchFolder } from '../../harness/scratch.js';
import { useStoryChain } from '../support/story-cli.js';

describe('the command, with real cleos and keosd', () => {
  const story = useStoryChain();
  const keyless = { env: { CYBER_MSIG_KEY: '' } };
  const file = join(scratchFolder(), 'trx.json');
  const approved = async () => (await story.json('list alice'))[0].approved;
  let tools, hash;
  before(async () => {
    tools = await startCleos(story.chain);
    ({ hash } = await story.json('propose alice pay examples/transfer.json'));
  });
  after(() => tools?.stop());

  it('signs with keosd, over HTTP and over its socket', async () => {
    await story.json(`approve alice pay alice@msig --hash ${hash} --wallet-url ${tools.walletUrl}`, keyless);
    await story.json(
      `approve alice pay bob@msig --hash ${hash} --wallet-url unix://${tools.socket}`,
      keyless,
    );
    expect(await approved()).to.equal(2);
  });

  it('prints a transaction that cleos signs and pushes', async () => {
    writeFileSync(
      file,
      (await story.run(`approve alice pay carol --hash ${hash} --unsigned`, keyless)).stdout,
    );
    writeFileSync(file, await tools.cleos('sign', file, '--private-key', story.chain.key.toWif()));
    await tools.cleos('push', 'transaction', '--skip-sign', file);
    expect(await approved()).to.equal(3);

    writeFileSync(
      file,
      (await story.run('propose bob viawallet examples/payroll.jsonc --unsigned --json', keyless)).stdout,
    );
    await tools.cleos('push', 'transaction', file);
    expect(await story.json('list bob')).to.have.length(1);
  });

  it('reads what cleos prints, packed or not, to the same hash', async () => {
    const hashOf = async (path, input?) =>
      (await story.json(`propose alice same ${path} --expires 2099-01-01 --dry-run`, { input })).hash;
    const expected = await hashOf('examples/transfer.json');
    const transfer = ['transfer', 'multisig', 'fund', '10.0000 SYS', 'Café rent, March', '-s', '-d', '-j'];
    for (const extra of [[], ['--return-packed']]) {
      expect(await hashOf('-', await tools.cleos(...transfer, ...extra))).to.equal(expected);
    }
  });

  it('says what to do when the wallet is locked', async () => {
    await tools.cleos('wallet', 'lock_all');
    const { status, stderr } = await story.run(`invalidate bob --wallet-url ${tools.walletUrl}`, keyless);
    expect([status, stderr.includes('cleos wallet unlock')]).to.deep.equal([2, true]);
  });
});
