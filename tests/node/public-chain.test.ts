import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Checksum256, Transaction } from '@wharfkit/antelope';
import { expect } from 'chai';
import { call } from '../../harness/chain.js';
import { cli } from '../../harness/cli.js';
import { MSIG, padWasm, TOKEN } from '../../harness/contracts.js';
import { PublicChain } from '../../harness/node/public-chain.js';
import { systemContract } from '../../harness/node/tools.js';
import { startRelay } from '../../harness/relay.js';
import { scratchFolder } from '../../harness/scratch.js';
import { abiAction, authority, setContract, updateAuth } from '../../src/antelope/builders.js';
import { pack } from '../../src/chain/pack.js';
import { payingAction } from '../../src/chain/transaction.js';

describe('the command, on a chain like a public one', function () {
  this.timeout(240_000);
  let bed;
  const closers = [];
  const folder = scratchFolder();

  const run = (args, url = bed.api.url) =>
    cli([...args.split(' '), '--url', url, '--contract', 'eosio.msig'], {
      env: { CYBER_MSIG_KEY: bed.producer.key.toWif() },
    });

  async function json(args, url?) {
    const { status, stdout, stderr } = await run(`${args} --json`, url);
    expect(status, `${args}: ${stderr}`).to.equal(0);
    return JSON.parse(stdout);
  }

  async function relayed(options) {
    const relay = await startRelay(bed.api.provider, options);
    closers.push(relay.close);
    return relay;
  }

  function saved(name, value) {
    writeFileSync(join(folder, name), JSON.stringify(value));
    return join(folder, name);
  }

  const proposePayment = (name, url?) =>
    json(`propose ann ${name} ${saved('pay.json', bed.transfer('vault', 'ben', 1))}`, url);

  before(async () => {
    bed = await PublicChain.start({ 'eosio.msig': MSIG, 'eosio.wrap': systemContract('eosio.wrap') });
    for (const name of ['ann', 'ben']) await bed.createAccount(name, { stake: 100_000, ram: 300_000 });
    for (const name of ['cat', 'vault']) await bed.createAccount(name, { balance: 100 });
    const members = updateAuth('vault', authority(2, ['ann', 'ben', 'cat']));
    await bed.producer.push([payingAction('ann@active'), members]);
    await bed.api.catchUp();
  });
  after(() => [...closers, () => bed?.stop()].forEach((close) => close()));

  it('makes a dry run for a treasury without stake, and lets a payer pay for a signer without stake', async () => {
    const { hash } = await proposePayment('nostake');
    expect((await json('review ann nostake')).dry_run).to.deep.equal({ outcome: 'succeeds' });
    const approval = `approve ann nostake cat --hash ${hash}`;
    const { status, stderr } = await run(approval);
    expect([status, stderr.includes('--payer')], stderr).to.deep.equal([1, true]);
    expect(await json(`${approval} --payer ann`)).to.include({ confirmed: true });
  });

  it('still measures balances after someone has staked to eosio and to eosio.null', async () => {
    // Staking ends an account's unlimited RAM too.
    await bed.producer.push(
      ['eosio', 'eosio.null'].flatMap((name) => [bed.buyRam(name, 8_000_000), bed.stake(name, 0.0001)]),
    );
    await bed.api.catchUp();
    const { net_limit } = await call(bed.api.provider, 'get_account', { account_name: 'eosio' });
    expect(net_limit.available).to.be.within(0, 1000);
    const { dry_run, effects, warnings } = await json('review ann nostake');
    expect([dry_run, effects.balances[0].after, warnings]).to.deep.equal([
      { outcome: 'succeeds' },
      '99.0000 EOS',
      [],
    ]);
    await bed.producer.push([payingAction('bank@active'), bed.stake('eosio', 100_000)]);
  });

  it('answers a read-only status, since the node does not produce', async () => {
    const status = abiAction(MSIG.abi, 'eosio.msig', 'status', [], {
      proposer: 'ann',
      proposal_name: 'nostake',
    });
    const transaction = pack(
      Transaction.from({ expiration: 0, ref_block_num: 0, ref_block_prefix: 0, actions: [status] }),
      [],
    );
    const { processed } = await call(bed.api.provider, 'send_read_only_transaction', { transaction });
    expect(processed.action_traces[0].return_value_data).to.include({ state: 'pending', approved: 1 });
  });

  it('takes a 15-of-21 upgrade from a published file to exec, through a slow and limited node', async () => {
    const { url, counts } = await relayed({
      latency: 100,
      perSecond: 10,
      blocked: /get_consensus_parameters/,
    });
    const { chain_id } = await call(bed.api.provider, 'get_info');
    const wasm = padWasm(TOKEN.wasm, 60_000);
    const file = saved('upgrade.json', {
      chain_id,
      expiration: '2020-01-01T00:00:00',
      actions: setContract('eosio.wrap', { ...TOKEN, wasm }),
    });
    const { hash, requested } = await json(`propose ann upgrade ${file}`, url);
    const levels = bed.candidates.map((name) => `${name}@active`);
    expect(requested).to.have.members(['eosio@active', 'eosio.prods@active', ...levels.slice(0, 30)]);
    expect(
      (await json(`inbox ${bed.candidates[29]}`, url)).map(({ proposal_name }) => proposal_name),
    ).to.deep.equal(['upgrade']);

    const approve = (level) => json(`approve ann upgrade ${level} --hash ${hash}`, url);
    for (let i = 0; i < 14; i += 2) await Promise.all(levels.slice(i, i + 2).map(approve));
    expect((await run('exec ann upgrade ann', url)).stderr).to.include(
      'eosio.prods@active has weight 14 of 15',
    );
    const lines = (await run('review ann upgrade', url)).stdout.trimEnd().split('\n');
    expect([lines.length <= 45, lines.every(({ length }) => length <= 120)], lines.join('\n')).to.deep.equal([
      true,
      true,
    ]);
    await approve(levels[20]);
    const review = await json(
      `review ann upgrade --cross-check ${bed.producer.url}`,
      (await relayed({ perSecond: 2 })).url,
    );
    expect(review).to.deep.include({
      hash,
      state: 'ready',
      dry_run: { outcome: 'succeeds' },
      cross_check: { outcome: 'agrees', differences: [] },
    });

    const { block_num, transaction_id } = await json('exec ann upgrade ann', url);
    const block = await call(bed.producer.provider, 'get_block', { block_num_or_id: String(block_num) });
    expect(block.transactions.map(({ trx }) => trx.id)).to.include(transaction_id);
    const { code_hash } = await call(bed.producer.provider, 'get_code_hash', { account_name: 'eosio.wrap' });
    expect([code_hash, counts.limited > 0]).to.deep.equal([String(Checksum256.hash(wasm)), true]);
  });

  describe('once the node has lost its peer', () => {
    let withdrawal;
    before(async () => {
      const { hash } = await proposePayment('cutoff');
      await json(`approve ann cutoff ben --hash ${hash}`);
      await bed.api.cut();
      // Send at once, because after five seconds without a block the node stops answering transactions.
      withdrawal = await run('unapprove ann cutoff ben --json');
      await proposePayment('unseen', bed.producer.url);
    });

    it('does not report a transaction as done, and gives its id', async () => {
      const { status, stdout, stderr } = withdrawal;
      expect([status, JSON.parse(stdout).error.code]).to.deep.equal([3, 'lost_write']);
      expect(stderr).to.match(
        /(in a block within 30 seconds|did not answer in time). Transaction [0-9a-f]{64}/,
      );
    });

    it('warns that the node is behind, and does not report its lag as a disagreement', async () => {
      const { stdout, stderr } = await run('inbox vault');
      expect(stderr).to.include('is behind');
      expect(stdout).to.not.include('No proposal is waiting');
      const { cross_check } = await json(`review ann unseen --cross-check ${bed.api.url}`, bed.producer.url);
      expect(cross_check.outcome).to.equal('unknown');
    });

    it('reviews and approves through a load balancer that sends every second read to that node', async () => {
      const turns = new Map();
      const takes = (request) => {
        const key = JSON.stringify(request);
        // A node this far behind never answers a transaction, so its outcome would be unknown.
        return request.name !== 'send_transaction' && turns.set(key, !turns.get(key)).get(key);
      };
      const relay = await startRelay(bed.producer.provider, { other: { provider: bed.api.provider, takes } });
      closers.push(relay.close);
      const review = await json('review ann unseen', relay.url);
      expect(review).to.deep.include({ can_pass: true, obstacles: [], dry_run: { outcome: 'succeeds' } });
      expect(await json(`approve ann unseen ben --hash ${review.hash}`, relay.url)).to.include({
        confirmed: true,
      });
    });
  });

  it("shows an account's staked tokens, its refund and its REX, and warns that its RAM is low", async () => {
    await bed.createAccount('saver', { stake: 10, ram: 4500, balance: 100 });
    const call = (name, data) => abiAction(systemContract('eosio.system').abi, 'eosio', name, 'saver', data);
    const [from, one, two] = ['saver', '1.0000 EOS', '2.0000 EOS'];
    await bed.producer.push([
      payingAction('bank@active'),
      call('delegatebw', {
        from,
        receiver: 'smallvoter',
        stake_net_quantity: one,
        stake_cpu_quantity: two,
        transfer: false,
      }),
      call('undelegatebw', { from, receiver: from, unstake_net_quantity: two, unstake_cpu_quantity: two }),
      call('deposit', { owner: from, amount: '7.0000 EOS' }),
      call('voteproducer', { voter: from, proxy: '', producers: bed.candidates.slice(0, 21) }),
      call('buyrex', { from, amount: two }),
    ]);
    await bed.api.catchUp();
    const { holdings, staked, findings } = await json('account saver');
    expect(holdings).to.deep.equal([{ contract: 'eosio.token', balance: '90.0000 EOS' }]);
    expect(staked.map(({ kind, balance }) => `${kind} ${balance}`)).to.have.members([
      'own 16.0000 EOS',
      'delegated 3.0000 EOS',
      'refunding 4.0000 EOS',
      'rex 20000.0000 REX',
      'rex_fund 5.0000 EOS',
    ]);
    expect(findings.map(({ code }) => code)).to.include('low_ram');
  });
});
