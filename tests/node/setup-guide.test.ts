import { PrivateKey } from '@wharfkit/antelope';
import { expect } from 'chai';
import { TOKEN } from '../../harness/contracts.js';
import { balanceOf } from '../../harness/story-chain.js';
import { abiAction } from '../../src/antelope/builders.js';
import { blocksOf, pathWithCommand, readPage } from '../support/manual.js';
import { useStoryChain } from '../support/story-cli.js';
import { agree, onTerminal } from '../support/terminal.js';

describe('the guide from a plain account to a multisig', () => {
  const story = useStoryChain();
  const blocks = blocksOf(readPage('docs/guides/set-up-a-multisig.md'), 'sh');
  const vote = PrivateKey.generate('K1');
  const keyed = (...keys) => ({ env: { CYBER_MSIG_KEY: keys.join(' ') } });
  const fund = () => balanceOf(story.chain, 'fund');

  async function followNext() {
    const env = {
      ...story.env,
      ...keyed(story.chain.key, vote).env,
      VOTE_KEY: String(vote.toPublic()),
      FUND_KEY: String(story.chain.key.toPublic()),
      WAIT: '2s',
      PATH: pathWithCommand(),
    };
    const { status, screen } = await onTerminal(
      ['bash', '-euo', 'pipefail', '-c', blocks.shift()],
      env,
      agree,
    );
    expect(status, screen).to.equal(0);
  }

  const spend = async (from, options) =>
    story.run('send -', {
      input: (await story.run(`draft transfer ${from} multisig 1 SYS`)).stdout,
      ...options,
    });

  it('ends in 2 of 3, with keys that can only approve', async () => {
    await story.chain.push([
      abiAction(TOKEN.abi, 'eosio.token', 'transfer', 'multisig', {
        from: 'multisig',
        to: 'fund',
        quantity: '100.0000 SYS',
        memo: '',
      }),
    ]);
    for (let i = 0; i < 3; i++) await followNext();
    expect(await fund()).to.equal(99);
    expect((await spend('fund@owner')).stderr).to.include('do not satisfy');
    expect((await story.run('invalidate alice@vote', keyed(vote))).stderr).to.include('may not sign');
  }).timeout(120_000);

  it('locks the fund in time, and shows what a shut gate does', async () => {
    await followNext();
    const input = (await story.run('draft transfer fund multisig 1 SYS')).stdout;
    const hasty = await story.run('propose alice hasty - --request alice@vote bob@vote carol@vote', {
      input,
    });
    expect([hasty.status, hasty.stderr.includes('--delay 2s')]).to.deep.equal([1, true]);
    await followNext();
    await story.chain.wait(2000);
    expect((await story.run('exec alice pay bob')).status).to.equal(1);
    await followNext();
    await story.json('exec alice pay bob');
    expect([await fund(), blocks]).to.deep.equal([97, []]);
  }).timeout(120_000);
});
