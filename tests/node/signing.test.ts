import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ABI, PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import { setAbi, updateAuth } from '../../harness/builders.js';
import { startCleos } from '../../harness/node/cleos.js';
import { scratchFolder } from '../../harness/scratch.js';
import { actionsOf, struct } from '../../src/antelope/abi/define.js';
import { compareKeys } from '../../src/antelope/keys.js';
import { LOOSE_VALUES } from '../support/sample-abi.js';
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

  it('computes the same hash from what cleos prints, packed or not', async () => {
    const hashOf = async (path, input?) =>
      (await story.json(`propose alice same ${path} --expires 2099-01-01 --dry-run`, { input })).hash;
    const expected = await hashOf('examples/transfer.json');
    const transfer = ['transfer', 'multisig', 'fund', '10.0000 SYS', 'Café rent, March', '-s', '-d', '-j'];
    for (const extra of [[], ['--return-packed']]) {
      expect(await hashOf('-', await tools.cleos(...transfer, ...extra))).to.equal(expected);
    }
  });

  it('expects the same bytes as cleos for loosely written values', async () => {
    const loose = struct('loose', Object.fromEntries(LOOSE_VALUES.map(([type], i) => [`f${i}`, type])));
    await story.chain.push([
      setAbi('fund', ABI.from({ version: 'eosio::abi/1.1', structs: [loose], actions: actionsOf([loose]) })),
    ]);
    const printed = await tools.cleos(
      'convert',
      'pack_action_data',
      'fund',
      'loose',
      `{${LOOSE_VALUES.map(([, json], i) => `"f${i}":${json}`)}}`,
    );
    expect(printed.trim()).to.equal(LOOSE_VALUES.map(([, , hex]) => hex).join(''));
  });

  it('tells two people with one key each how to sign together, and the advice works', async () => {
    const keys = [PrivateKey.generate('K1'), PrivateKey.generate('K1')].sort((a, b) =>
      compareKeys(a.toPublic(), b.toPublic()),
    );
    const both = {
      threshold: 2,
      keys: keys.map((key) => ({ key: key.toPublic(), weight: 1 })),
      accounts: [],
      waits: [],
    };
    await story.chain.push([updateAuth('carol', both)]);
    const { stderr } = await story.run('unapprove alice pay carol', {
      env: { CYBER_MSIG_KEY: keys[0].toWif() },
    });
    expect(stderr)
      .to.match(/--unsigned.*`cleos sign`.*`cleos push transaction --skip-sign`/)
      .and.not.include('Use a key');
    writeFileSync(file, (await story.run('unapprove alice pay carol --unsigned', keyless)).stdout);
    for (const key of keys) {
      writeFileSync(file, await tools.cleos('sign', file, '--private-key', key.toWif()));
    }
    await tools.cleos('push', 'transaction', '--skip-sign', file);
    expect(await approved()).to.equal(2);
  });

  it('says what to do when the wallet is locked', async () => {
    await tools.cleos('wallet', 'lock_all');
    const { status, stderr } = await story.run(`invalidate bob --wallet-url ${tools.walletUrl}`, keyless);
    expect([status, stderr.includes('cleos wallet unlock')]).to.deep.equal([2, true]);
  });
});
