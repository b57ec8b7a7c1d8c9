// Signers without CPU, NET or RAM, through the library and the command.
import { PrivateKey, Serializer, Transaction } from '@wharfkit/antelope';
import { Session } from '@wharfkit/session';
import { TransactPluginResourceProvider } from '@wharfkit/transact-plugin-resource-provider';
import { WalletPluginPrivateKey } from '@wharfkit/wallet-plugin-privatekey';
import binaryen from 'assemblyscript/binaryen';
import { expect } from 'chai';
import { call } from '../../harness/chain.js';
import { cli, COMMAND } from '../../harness/cli.js';
import { TOKEN } from '../../harness/contracts.js';
import { startCleos } from '../../harness/node/cleos.js';
import { output } from '../../harness/process.js';
import { RESOURCES_ABI } from '../../src/antelope/abi/resources.js';
import {
  abiAction,
  keyAuthority,
  linkAuth,
  rawAction,
  setCode,
  setContract,
  updateAuth,
} from '../../src/antelope/builders.js';
import { KNOWN_CHAINS } from '../../src/chain/known-chains.js';
import { keySigner, MsigClient } from '../../src/index.js';
import { errorOf, errorText } from '../support/client.js';
import { answerOf, blocking, edited } from '../support/providers.js';
import { feeOf, FUEL_NOOP, ramFor, useResourceChain } from '../support/resources.js';
import { onTerminal } from '../../harness/terminal.js';

describe('a signer who is short of resources', function () {
  this.timeout(120_000);
  const setting = useResourceChain();
  const clientWith = (provider, options = {}) =>
    new MsigClient({ provider, contract: 'eosio.msig', ...options });
  const signed = (transaction, keys) =>
    keys.map((key) => key.signDigest(transaction.signingDigest(setting.chainId)));

  /** Signs what `edit` makes of the actions, and counts how often it is asked. */
  function walletOf(edit = (actions) => actions, keys = [setting.key]) {
    const wallet = {
      asked: 0,
      async sign(given) {
        wallet.asked++;
        const transaction = Transaction.from({ ...given, actions: edit([...given.actions]) });
        return { transaction, signatures: signed(transaction, keys) };
      },
    };
    return wallet;
  }

  const viaProvider = (actions, wallet = walletOf(), options = {}) =>
    setting.client.sendThrough(actions, wallet, { resourceProvider: setting.provider.url, ...options });

  async function bigProposal(name) {
    const actions = Array.from({ length: 100 }, (_, i) =>
      setting.bed.transfer('vault', 'ann', (i + 1) / 1000),
    );
    return [(await setting.client.prepareProposal({ proposer: name, name: 'big', actions })).action];
  }

  describe('is told', () => {
    it('how much CPU and NET is missing, which matches what the node then bills', async () => {
      const { name, approval } = await setting.newSigner();
      const { shortages } = await setting.client.checkResources(approval);
      expect(shortages.map(({ resource, account }) => `${resource} ${account}`)).to.deep.equal([
        `CPU ${name}`,
        `NET ${name}`,
      ]);
      expect((await setting.client.checkResources(approval, { payer: 'ann' })).shortages).to.deep.equal([]);
      await setting.push(setting.bed.stake(name, 10_000));
      const { blockNumber, transactionId } = await setting.client.send(approval, keySigner([setting.key]));
      const { transactions } = await call(setting.bed.producer.provider, 'get_block', {
        block_num_or_id: String(blockNumber),
      });
      const billed = transactions.find(({ trx }) => trx.id === transactionId);
      expect(shortages[1].missing).to.equal(8 * billed.net_usage_words);
      expect(shortages[0].missing).to.be.at.least(100);
    });

    it('exactly how much RAM is missing, or a lower bound if there is no dry run', async () => {
      const { name } = await setting.newSigner({ stake: 10_000, ram: 4000 });
      const proposal = await bigProposal(name);
      const { shortages } = await setting.client.checkResources(proposal);
      expect(shortages).to.have.length(1);
      const refusal = await errorOf(setting.client.send(proposal, keySigner([setting.key])), 'refused');
      const [needs, has] = /needs (\d+) bytes has (\d+)/.exec(refusal.message).slice(1).map(Number);
      expect(shortages[0]).to.include({ resource: 'RAM', account: name, missing: needs - has });
      expect([refusal.code, refusal.advice[0]]).to.deep.equal(['not_enough_ram', shortages[0].text]);
      const blind = await clientWith(blocking(setting.bed.producer.provider, /compute/)).checkResources(
        proposal,
      );
      expect(blind.shortages[0].text).to.include('by at least');
      expect([blind.shortages[0].missing <= needs - has, blind.purchase]).to.deep.equal([true, undefined]);
    });

    it('of no shortage if past usage has since decayed', async () => {
      const { approval } = await setting.newSigner();
      const limit = { max: 9000, used: 9000, available: 0, current_used: 0 };
      const stale = edited(setting.bed.producer.provider, async (name, _, ask) =>
        name === 'get_account'
          ? answerOf({ ...(await ask()).json, cpu_limit: limit, net_limit: limit })
          : undefined,
      );
      expect((await clientWith(stale).checkResources(approval)).shortages).to.deep.equal([]);
    });

    it('of a purchase that is enough, and that the signer can send unaided', async () => {
      const { name } = await setting.newSigner({ ram: 3500 });
      const proposal = await bigProposal(name);
      const { shortages, purchase } = await setting.client.checkResources(proposal);
      expect(shortages.map(({ resource }) => resource)).to.deep.equal(['CPU', 'NET', 'RAM']);
      const [, price] = /^buy [\d,]+ bytes of RAM and rent .* for about ([\d.]+) EOS \(/.exec(purchase.text);
      await setting.client.send(purchase.actions, keySigner([setting.key]));
      expect(10 - (await setting.balance(name))).to.be.closeTo(Number(price), 0.001);
      expect(await setting.client.send(proposal, keySigner([setting.key]))).to.include({ confirmed: true });
    });

    it('of a RAM purchase that is enough, but not if there is no CPU to send it with', async () => {
      const { name } = await setting.newSigner({ stake: 10_000, ram: 2200 });
      const { action } = await setting.client.prepareProposal({
        proposer: name,
        name: 'pay',
        actions: [setting.bed.transfer('vault', 'ann', 1)],
      });
      await setting.client.send(
        (await setting.client.checkResources([action])).purchase.actions,
        keySigner([setting.key]),
      );
      expect((await setting.client.checkResources([action])).shortages).to.deep.equal([]);
      const noPowerup = edited(setting.bed.producer.provider, (_, params) =>
        params?.table === 'powup.state' ? answerOf({ rows: [] }) : undefined,
      );
      const proposal = await bigProposal((await setting.newSigner({ ram: 3500 })).name);
      const { shortages, purchase } = await clientWith(noPowerup).checkResources(proposal);
      expect([shortages.length, purchase]).to.deep.equal([3, undefined]);
    });

    it('of no shortage when sending a powerup, because it pays for itself', async () => {
      const { purchase } = await setting.client.checkResources((await setting.newSigner()).approval);
      expect((await setting.client.checkResources(purchase.actions)).shortages).to.deep.equal([]);
    });

    it('why nothing can be bought, and which permission could buy', async () => {
      const poor = await setting.newSigner({ balance: 0 });
      expect((await setting.client.checkResources(poor.approval)).whyNoPurchase).to.include('it has no EOS');
      const { name, id, hash } = await setting.newSigner();
      await setting.push(
        updateAuth(`${name}@msig`, keyAuthority(setting.key.toPublic())),
        linkAuth(`${name}@msig`, 'eosio.msig'),
      );
      const approval = [setting.client.actions.approve(id, `${name}@msig`, hash)];
      expect((await setting.client.checkResources(approval)).purchase.signer).to.equal(`${name}@active`);
      setting.provider.edit = (actions, level) => [FUEL_NOOP, feeOf(level, '0.0010 EOS'), ...actions];
      expect(await errorText(viaProvider(approval), 'refused')).to.include(
        `${name}@msig may not sign eosio.token::transfer`,
      );
    });
  });

  describe('and asks a provider', () => {
    it("sends it what WharfKit's own plugin sends", async () => {
      const [first, second] = [await setting.newSigner(), await setting.newSigner()];
      const session = new Session(
        {
          chain: { id: setting.chainId, url: setting.url },
          permissionLevel: first.level,
          walletPlugin: new WalletPluginPrivateKey(setting.key),
        },
        {
          transactPlugins: [
            new TransactPluginResourceProvider({ endpoints: { [setting.chainId]: setting.provider.url } }),
          ],
        },
      );
      await session.transact({ actions: first.approval });
      expect(await viaProvider(second.approval))
        .to.include({ confirmed: true })
        .and.not.have.property('fee');
      expect([await first.hasApproved(), await second.hasApproved()]).to.deep.equal([true, true]);
      const [theirs, ours] = setting.provider.asked;
      expect([Object.keys(ours), ours.request.slice(0, 6)]).to.deep.equal([
        Object.keys(theirs),
        theirs.request.slice(0, 6),
      ]);
      expect(ours.signer).to.deep.equal({ ...theirs.signer, actor: second.name });
    });

    it('agrees to a fee and to RAM before the wallet signs, and pays what was shown', async () => {
      const { name, approval } = await setting.newSigner();
      setting.provider.edit = (actions, level) => [
        FUEL_NOOP,
        feeOf(level, '0.0300 EOS'),
        ...actions,
        ramFor(level, 20_000),
      ];
      const wallet = walletOf();
      const { fee } = await viaProvider(approval, wallet, { onFee: () => wallet.asked === 0 });
      expect(fee.charges.map(({ purpose, recipient }) => `${purpose} ${recipient}`)).to.deep.equal([
        'fee fuel.gm',
        'ram eosio',
      ]);
      expect(fee.total).to.equal(`about ${(10 - (await setting.balance(name))).toFixed(4)} EOS`);
    });

    it('never signs a fee that is refused, over the limit, unpayable or of unknown price', async () => {
      const { level, approval } = await setting.newSigner();
      const wallet = walletOf();
      const codeFor = async (added, options = {}, client = setting.client) => {
        setting.provider.edit = (actions) => [FUEL_NOOP, ...added, ...actions];
        const all = { resourceProvider: setting.provider.url, onFee: () => true, ...options };
        return (await errorOf(client.sendThrough(approval, wallet, all), 'refused')).code;
      };
      const half = feeOf(level, '0.5000 EOS');
      expect(await codeFor([half], { onFee: () => false })).to.equal('answered_no');
      expect(await codeFor([half], { onFee: undefined })).to.equal('provider_altered');
      expect(await codeFor([half, half, feeOf(level, '0.0001 EOS')])).to.equal('fee_over_limit');
      expect(await codeFor([ramFor(level, 200_000)])).to.equal('fee_over_limit');
      for (const maxFee of ['0.4999', '0', '9 WAX']) {
        expect(await codeFor([half], { maxFee })).to.equal('fee_over_limit');
      }
      expect(await codeFor([feeOf(level, '11.0000 EOS')], { maxFee: '20' })).to.equal('fee_unpayable');
      const blind = clientWith(blocking(setting.bed.producer.provider, /compute/));
      expect(await codeFor([ramFor(level, 100)], {}, blind)).to.equal('fee_unpayable');
      for (const maxFee of ['', '-1', '1e3', '1,5']) {
        await errorOf(viaProvider(approval, wallet, { maxFee }), 'input');
      }
      expect(wallet.asked).to.equal(0);
    });

    it('refuses any other change by the provider, before the wallet opens', async () => {
      const { name, level, id, approval } = await setting.newSigner();
      const { actions: build } = setting.client;
      const [wallet, cosigner, fee] = [walletOf(), 'greymassfuel@cosign', feeOf(level, '0.0010 EOS')];
      const adding = (added) => (actions) => [FUEL_NOOP, ...actions, added];
      const powerup = {
        payer: name,
        receiver: 'ann',
        days: 1,
        net_frac: 1,
        cpu_frac: 1,
        max_payment: '0.1000 EOS',
      };
      for (const [edit, words] of [
        [() => [FUEL_NOOP, build.approve(id, level, '00'.repeat(32))], 'changed the actions'],
        [adding(build.invalidate(level)), 'would use your authority'],
        [adding(feeOf(`${name}@owner`, '0.0010 EOS')), 'would use your authority'],
        [adding(rawAction('greymassnoop', 'transfer', level, fee.data)), 'would use your authority'],
        [
          adding(rawAction('eosio.token', 'transfer', [level, cosigner], fee.data)),
          'would use your authority',
        ],
        [adding(ramFor(level, 100, 'fuel.gm')), 'would use your authority'],
        [adding(abiAction(RESOURCES_ABI, 'eosio', 'powerup', level, powerup)), 'would use your authority'],
        [adding(rawAction('greymassnoop', 'noop', 'fuel.gm')), 'would use your authority'],
        [(actions) => [fee, ...actions], 'would use your authority'],
        [adding(feeOf('vault@active', '0.0010 EOS')), 'an account that the proposal acts for'],
        [adding(FUEL_NOOP), 'is not needed'],
        [(actions) => [FUEL_NOOP, ...Array(10).fill(fee), ...actions], 'more than 10 actions'],
        [adding(build.exec(id, cosigner)), 'is not needed'],
        [adding(feeOf(cosigner, '0.0010 EOS', name)), 'is not needed'],
        [(actions) => [rawAction('greymassnoop', 'noop', 'sponsor'), ...actions], 'did not sign for it'],
      ]) {
        setting.provider.edit = edit;
        const error = await errorOf(viaProvider(approval, wallet, { onFee: () => true }), 'refused');
        expect([error.code, error.message.includes(words)], error.message).to.deep.equal([
          'provider_altered',
          true,
        ]);
      }
      setting.provider.reset();
      for (const header of [{ delay_sec: 5 }, { expiration: '2099-01-01T00:00:00' }]) {
        setting.provider.header = header;
        expect(await errorOf(viaProvider(approval, wallet), 'refused')).to.include({
          code: 'provider_altered',
        });
      }
      expect(wallet.asked).to.equal(0);
    });

    it('reports an answer that is not a signed transaction', async () => {
      const { approval } = await setting.newSigner();
      const signatures = [String(setting.key.signMessage('00'))];
      const request = ['transaction', await setting.client.unsigned(approval)];
      for (const data of [
        null,
        { request },
        { request, signatures: [] },
        { request, signatures: [{}] },
        { request, signatures: Array(11).fill(signatures[0]) },
        { request: ['action', approval[0]], signatures },
        { request: ['transaction', { actions: 'none' }], signatures },
      ]) {
        const resourceProvider = { call: async () => answerOf({ code: 200, data }) };
        const attempt = setting.client.sendThrough(approval, walletOf(), { resourceProvider });
        expect(await errorText(attempt, 'refused')).to.include('not a signed transaction');
      }
    });

    it('refuses a noop that calls another contract, and a fee in another token', async () => {
      const { name, level, approval } = await setting.newSigner();
      // It sends its data as an inline action.
      const forwarder = binaryen.parseText(`(module
        (import "env" "read_action_data" (func $read (param i32 i32) (result i32)))
        (import "env" "send_inline" (func $send (param i32 i32)))
        (memory 1)
        (func (export "apply") (param i64 i64 i64) (call $send (i32.const 16) (call $read (i32.const 16) (i32.const 999)))))`);
      await setting.bed.createAccount('forwarder');
      const token = (action, signer, data) => abiAction(TOKEN.abi, 'eosio.token', action, signer, data);
      await setting.push(
        setCode('forwarder', forwarder.emitBinary()),
        linkAuth('greymassfuel@cosign', 'forwarder'),
        token('create', 'eosio.token', { issuer: name, maximum_supply: '9.0000 BTC' }),
        token('issue', name, { to: name, quantity: '9.0000 BTC', memo: '' }),
      );
      const inner = Serializer.encode({ object: rawAction('greymassnoop', 'noop', []) });
      for (const [added, words] of [
        [[rawAction('forwarder', 'noop', 'greymassfuel@cosign', inner)], 'calls another contract'],
        [[FUEL_NOOP, feeOf(level, '0.5000 BTC')], 'would use your authority'],
      ]) {
        setting.provider.edit = (actions) => [...added, ...actions];
        expect(
          await errorText(viaProvider(approval, walletOf(), { onFee: () => true }), 'refused'),
        ).to.include(words);
      }
    });

    it('is told the price that RAM really had, if it moved after the question', async () => {
      const { name, approval } = await setting.newSigner();
      setting.provider.edit = (actions, level) => [FUEL_NOOP, ramFor(level, 20_000), ...actions];
      let shown;
      const onFee = async ({ total }) =>
        Boolean((shown = total) && (await setting.push(setting.bed.buyRam('ann', 2e9))));
      const { fee } = await viaProvider(approval, walletOf(), { onFee });
      expect(fee.total)
        .to.equal(`about ${(10 - (await setting.balance(name))).toFixed(4)} EOS`)
        .and.not.equal(shown);
    });

    it('is told when the provider is short of resources', async () => {
      setting.provider.header = { max_net_usage_words: 1 };
      const advice = await errorText(viaProvider((await setting.newSigner()).approval), 'refused');
      expect(advice).to.include('greymassfuel@cosign was meant to pay').and.not.include('powerup');
    });

    it('does not let an account with several signers pay a fee, even if no proposal is named', async () => {
      await setting.newSigner();
      setting.provider.edit = (given, level) => [FUEL_NOOP, feeOf(level, '0.0010 EOS'), ...given];
      const attempt = viaProvider([setting.client.actions.invalidate('vault')], walletOf(), {
        onFee: () => true,
      });
      expect(await errorText(attempt, 'refused')).to.include(
        'vault, an account that several signers control',
      );
    });

    it('does not let a treasury pay a fee, even if the treasury is the signer', async () => {
      const { name, level } = await setting.newSigner();
      const actions = [setting.bed.transfer(name, 'ann', 1)];
      const { action } = await setting.client.prepareProposal({
        proposer: name,
        name: 'own',
        actions,
        request: [level],
      });
      setting.provider.edit = (given) => [FUEL_NOOP, feeOf(level, '0.0010 EOS'), ...given];
      expect(await errorText(viaProvider([action], walletOf(), { onFee: () => true }), 'refused')).to.include(
        'never allowed to pay a fee',
      );
    });

    it('accepts free RAM without asking, and continues without a provider if none is needed', async () => {
      const { name, approval } = await setting.newSigner();
      setting.provider.edit = () => 'Quota used up.';
      expect(await errorText(viaProvider(approval), 'refused'))
        .to.include('"Quota used up."')
        .and.include('short of CPU');
      const warnings = [];
      const client = clientWith(setting.bed.producer.provider, {
        onWarning: ({ code }) => warnings.push(code),
      });
      await client.send([client.actions.invalidate('ann')], keySigner([setting.key]), {
        resourceProvider: setting.provider.url,
      });
      expect(warnings).to.deep.equal(['provider_unused']);
      setting.provider.edit = (actions) => [FUEL_NOOP, ramFor('greymassfuel@cosign', 500, name), ...actions];
      expect(await viaProvider(approval)).to.include({ confirmed: true });
    });
  });

  describe('and whose wallet pays', () => {
    it('is asked about its fee after it has signed', async () => {
      const { name, level, approval, hasApproved } = await setting.newSigner();
      const wallet = walletOf(
        (actions) => [FUEL_NOOP, feeOf(level, '0.0100 EOS'), ...actions],
        [setting.key, setting.fuelKey],
      );
      const through = (options) => setting.client.sendThrough(approval, wallet, options);
      expect(await errorOf(through({}), 'refused')).to.include({ code: 'wallet_altered' });
      expect(await errorText(through({ onFee: () => false }), 'refused')).to.include(
        'may be able to send it until it expires',
      );
      expect(await hasApproved()).to.equal(false);
      expect((await through({ onFee: () => true })).fee).to.include({
        addedBy: 'wallet',
        total: '0.0100 EOS',
      });
      expect(await setting.balance(name)).to.equal(9.99);
    });

    it('may pay in A on Vaulta, and on no other chain', async () => {
      const { name, level, approval } = await setting.newSigner();
      await setting.bed.createAccount('core.vaulta', { ram: 400_000 });
      const token = (action, signer, data) => abiAction(TOKEN.abi, 'core.vaulta', action, signer, data);
      await setting.push(...setContract('core.vaulta', TOKEN));
      await setting.push(
        token('create', 'core.vaulta', { issuer: name, maximum_supply: '9.0000 A' }),
        token('issue', name, { to: name, quantity: '9.0000 A', memo: '' }),
      );
      const fee = token('transfer', level, { from: name, to: 'fuel.gm', quantity: '0.0100 A', memo: '' });
      const wallet = walletOf((actions) => [FUEL_NOOP, fee, ...actions], [setting.key, setting.fuelKey]);
      const vaulta = edited(setting.bed.producer.provider, async (endpoint, _, ask) =>
        endpoint === 'get_info'
          ? answerOf({ ...(await ask()).json, chain_id: KNOWN_CHAINS.vaulta.id })
          : undefined,
      );
      const textOn = (client) =>
        errorText(client.sendThrough(approval, wallet, { maxFee: '0.001' }), 'refused');
      expect(await textOn(clientWith(vaulta))).to.include('A fee of 0.0100 A to fuel.gm');
      expect(await textOn(setting.client)).to.include('would use your authority');
    });

    it('sends each needed signature once, and says which is missing', async () => {
      const { approval } = await setting.newSigner();
      const through = (keys) =>
        setting.client.sendThrough(
          approval,
          walletOf((actions) => [FUEL_NOOP, ...actions], keys),
        );
      expect(await errorText(through([setting.key]), 'refused')).to.include(
        'do not satisfy greymassfuel@cosign',
      );
      expect(
        await through([setting.key, setting.fuelKey, setting.key, PrivateKey.generate('K1')]),
      ).to.include({ confirmed: true });
    });

    it("is told when that invalidates a provider's signature", async () => {
      const { approval } = await setting.newSigner();
      const wallet = walletOf((actions) => [FUEL_NOOP, ...actions], [setting.key, setting.fuelKey]);
      expect(await errorText(viaProvider(approval, wallet), 'refused')).to.include(
        'so that your own wallet can pay',
      );
    });

    it('sends nothing once the transaction has expired', async () => {
      const { approval } = await setting.newSigner();
      setting.provider.header = { expiration: '2020-01-01T00:00:00' };
      expect(await errorOf(viaProvider(approval), 'refused')).to.include({ code: 'request_expired' });
    });
  });

  describe('and uses the command', () => {
    const env = () => ({ CYBER_MSIG_KEY: setting.key.toWif() });
    const argsOf = ({ name, hash }, ...flags) => [
      'approve',
      'ann',
      name,
      name,
      '--hash',
      hash,
      '--url',
      setting.url,
      '--contract',
      'eosio.msig',
      ...flags,
    ];
    const run = (signer, ...flags) => cli(argsOf(signer, ...flags), { env: env() });

    it('is told what is missing and how to get it, also before a signing request', async () => {
      const signer = await setting.newSigner();
      for (const [flags, expected] of [
        [[], 1],
        [['--esr'], 0],
        [['--unsigned'], 0],
      ]) {
        const { status, stderr } = await run(signer, ...flags);
        expect(status).to.equal(expected);
        for (const words of ['short of CPU', '--resource-provider', '--payer', 'with a powerup']) {
          expect(stderr.replace(/\s+/g, ' ')).to.include(words);
        }
      }
    });

    it('can copy the purchase from a terminal, and run it with cleos', async () => {
      const signer = await setting.newSigner({ ram: 1900 });
      const { screen } = await onTerminal(
        [process.execPath, COMMAND, ...argsOf(signer)],
        env(),
        async () => '',
      );
      const [command] = /cleos push transaction .*'/.exec(screen);
      expect(command).to.include('buyrambytes').and.include('powerup');
      const { path, stop } = await startCleos(setting.bed.producer);
      await output('sh', ['-c', command], { env: { PATH: path } }).finally(stop);
      expect((await run(signer)).status).to.equal(0);
    });

    it("is warned that a signing request cannot collect a payer's signature, and cannot set a fee limit for one", async () => {
      const signer = await setting.newSigner();
      expect((await run(signer, '--esr', '--payer', 'sponsor')).stderr).to.include(
        "needs the payer's signature too",
      );
      expect((await run(signer, '--esr', '--max-fee', '1')).status).to.equal(2);
      expect((await run(signer, '--payer', 'nobody')).stderr).to.include('Check the name of the payer');
      expect((await run(signer, '--payer', 'sponsor')).stderr).to.include('do not satisfy sponsor@active\n');
    });

    it('pays a fee only after confirming it, or with --accept-fee', async () => {
      const [first, second] = [await setting.newSigner(), await setting.newSigner()];
      setting.provider.edit = (actions, level) => [FUEL_NOOP, feeOf(level, '0.0100 EOS'), ...actions];
      const flags = ['--resource-provider', setting.provider.url];
      const answering = (typed) =>
        onTerminal([process.execPath, COMMAND, ...argsOf(first, ...flags)], env(), async () => typed);
      expect((await run(first, ...flags)).status).to.equal(2);
      expect((await run(first, ...flags, '--accept-fee', '--max-fee', '0.0099')).stderr).to.include(
        'your limit for fees',
      );
      expect([(await answering('n\n')).status, await first.hasApproved()]).to.deep.equal([1, false]);
      const { status, screen } = await answering('y\n');
      expect([status, screen.includes('0.0100 EOS to fuel.gm')]).to.deep.equal([0, true]);
      const { stdout } = await run(second, ...flags, '--accept-fee', '--json');
      expect(JSON.parse(stdout).fee).to.include({ payer: second.name, total: '0.0100 EOS' });
    });
  });
});
