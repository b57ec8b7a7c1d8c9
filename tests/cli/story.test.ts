import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Action, PrivateKey } from '@wharfkit/antelope';
import { SigningRequest } from '@wharfkit/signing-request';
import { expect } from 'chai';
import { deflateRaw, inflateRaw } from 'pako';
import { ramUsage } from '../../harness/chain.js';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { scratchFolder } from '../../harness/scratch.js';
import { balanceOf } from '../../harness/story-chain.js';
import { keyAuthority, newAccount, setAbi, updateAuth } from '../../src/antelope/builders.js';
import { useStoryChain } from '../support/story-cli.js';
import { ProtonRequest } from '../support/proton.js';

// A private key is matched only at the start of a word, because part of a signing request can look like a key.
const STACK_TRACE_OR_KEY = /\n\s+at |PVT_K1_\w|(?<![\w-])5[HJK]\w{49}/;

describe('the command', () => {
  const story = useStoryChain();
  const { run, json } = story;
  const scratch = scratchFolder();

  async function expectStatus(status, args, options?) {
    const outcome = await run(args, options);
    expect(outcome.status, outcome.stderr).to.equal(status);
    expect(outcome.stdout + outcome.stderr)
      .to.not.match(STACK_TRACE_OR_KEY)
      .and.not.include('\u001b');
    return outcome;
  }

  it('plays the whole story', async () => {
    const { stdout } = await expectStatus(0, [
      'propose',
      'alice',
      'sendtofund',
      'examples/transfer.json',
      '--description',
      'For the fund',
    ]);
    const { hash, state } = await json('review alice sendtofund');
    expect([stdout.includes(hash), state]).to.deep.equal([true, 'pending']);
    expect((await run('inbox bob')).stdout).to.match(
      /alice +sendtofund +pending +0 of 2 .*\n +Pay 10.0000 SYS from multisig to fund\n +alice says: "For the fund"\n +Requests approval from bob@msig/,
    );

    await expectStatus(0, `approve alice sendtofund alice@msig --hash ${hash}`);
    await expectStatus(0, `approve alice sendtofund bob@msig --hash ${hash.toUpperCase()}`);
    expect(await json('inbox bob')).to.deep.equal([]);
    await expectStatus(0, 'unapprove alice sendtofund alice@msig');
    expect((await expectStatus(1, 'exec alice sendtofund bob')).stderr).to.include(
      'multisig@active has weight 1 of 2',
    );

    await expectStatus(0, `approve alice sendtofund carol --hash ${hash}`);
    await expectStatus(0, 'invalidate carol');
    await expectStatus(1, 'exec alice sendtofund bob');
    expect((await json('inbox carol'))[0]).to.include({
      proposer: 'alice',
      proposal_name: 'sendtofund',
      state: 'pending',
    });

    const key = PrivateKey.generate('K1');
    await story.chain.push([updateAuth('carol', keyAuthority(key.toPublic()))]);
    const approval = `approve alice sendtofund carol --hash ${hash}`;
    expect((await expectStatus(1, approval)).stderr).to.include('do not satisfy carol@active');
    const keyFile = join(scratch, 'carol.key');
    writeFileSync(
      keyFile,
      `\uFEFFPrivate key: ${key.toWif()}\r\nPublic key: ${key.toPublic()}\r\n# old\r\n${story.chain.key}`,
      'utf16le',
    );
    await expectStatus(0, [...approval.split(' '), '--key-file', keyFile]);
    expect((await json('list'))[0]).to.include({
      proposer: 'alice',
      proposal_name: 'sendtofund',
      state: 'ready',
    });

    await expectStatus(0, 'exec alice sendtofund bob --dry-run', { env: { CYBER_MSIG_KEY: '' } });
    expect(await balanceOf(story.chain, 'fund')).to.equal(0);
    expect((await json('exec alice sendtofund bob')).transaction_id).to.match(/^[0-9a-f]{64}$/);
    expect(await balanceOf(story.chain, 'fund')).to.equal(10);
    expect((await run('list')).stdout).to.equal('There are no open proposals.\n');
  });

  it('proposes each example, from a file or from standard input, and cancels', async () => {
    for (const name of ['transfer.json', 'payroll.jsonc', 'add-member.json']) {
      const options = '--expires 2099-01-01 --delay 1h --request alice@msig bob@msig';
      const tried = await json(`propose alice sample - --dry-run ${options}`, {
        input: readFileSync(`examples/${name}`),
      });
      const { hash, requested, warnings } = await json(`propose alice sample examples/${name} ${options}`);
      expect([hash, requested, warnings]).to.deep.equal([tried.hash, ['alice@msig', 'bob@msig'], []]);
      await expectStatus(0, 'cancel alice sample alice');
    }
  });

  it('approves nothing without a hash when there is no terminal to ask on', async () => {
    await json('propose alice ask examples/transfer.json');
    expect((await expectStatus(2, 'approve alice ask bob@msig', { input: 'y\n' })).stderr).to.include(
      '--hash',
    );
    expect((await expectStatus(1, `approve alice ask bob@msig --hash ${'0'.repeat(64)}`)).stderr).to.include(
      'The proposal was replaced, or the hash belongs to a different proposal',
    );
    expect((await json('list alice'))[0].approved).to.equal(0);
    await json('cancel alice ask alice');
  });

  it('does not hide a public key that begins like a private one', async () => {
    const key = 'PUB_K1_5HQvtNq6w47P97bSLAU9mXRHTeWVEXjf44UimeXgcgBPU2uHGn';
    expect((await expectStatus(2, `invalidate ${key}`)).stderr).to.include(key.slice(0, 20));
  });

  it("names Anchor's setting only with a signing request that Anchor blocks", async () => {
    const members = (await expectStatus(0, 'draft members bob@active --add alice')).stdout;
    const link = (await expectStatus(0, 'draft link bob@msig eosio.token')).stdout;
    for (const input of [members, link]) {
      const { stdout, stderr } = await expectStatus(0, 'send - --esr --json', { input });
      expect(stderr.replace(/\s+/g, ' ')).to.include('"Allow dangerous transactions in URI signer"');
      expect(JSON.parse(stdout)).to.include({ blocked_by_anchor: true });
    }
    expect(await json('propose alice change - --esr', { input: members })).to.include({
      blocked_by_anchor: false,
    });
    expect((await expectStatus(0, 'send - --webauth', { input: members })).stderr).to.not.include('Anchor');
  });

  it("prints a signing request that WebAuth's own library can read, and reads it back", async () => {
    const link = (await expectStatus(0, 'invalidate bob --webauth')).stdout.trim();
    const request = ProtonRequest.from(link, { zlib: { deflateRaw, inflateRaw }, scheme: 'proton' });
    const { actions } = await json('invalidate bob --unsigned');
    expect(JSON.parse(JSON.stringify(request.getRawActions()))).to.deep.equal(actions);
    expect(request.encode(true, false)).to.equal(link);
    expect((await json(`send ${link} --unsigned`)).actions).to.deep.equal(actions);
  });

  it('prints the same actions as an unsigned transaction and as a signing request, without a key', async () => {
    const env = { CYBER_MSIG_KEY: '' };
    const propose = 'propose alice offline examples/payroll.jsonc --expires 2099-01-01 --description hello';
    const [unsigned, esr] = [
      await expectStatus(0, `${propose} --unsigned`, { env }),
      await expectStatus(0, `${propose} --esr`, { env }),
    ];
    const request = SigningRequest.from(esr.stdout.trim(), { zlib: { deflateRaw, inflateRaw } });
    const { actions } = JSON.parse(unsigned.stdout);
    expect(JSON.parse(JSON.stringify(request.getRawActions()))).to.deep.equal(actions);
    expect(request.getRawActions()[0].decodeData(MSIG.abi).description).to.equal('hello');
    expect(String(request.getChainId())).to.equal(
      (await story.chain.provider.call({ path: '/v1/chain/get_info' })).json.chain_id,
    );

    const [withJson, esrWithJson] = [
      await json(`${propose} --unsigned`, { env }),
      await json(`${propose} --esr`, { env }),
    ];
    expect([withJson.actions, esrWithJson.esr, esrWithJson.hash]).to.deep.equal([
      actions,
      esr.stdout.trim(),
      withJson.hash,
    ]);
    expect(unsigned.stderr).to.include(withJson.hash);
    expect(await json('list')).to.deep.equal([]);
  });

  it('sweeps the expired proposals, in as many transactions as it takes, and reports the RAM', async () => {
    const { hash } = await json('propose alice stays examples/transfer.json');
    const before = await ramUsage(story.chain, 'bob');
    const [{ data, ...action }] = (await json('propose bob a examples/transfer.json --expires 3s --unsigned'))
      .actions;
    const renamed = (i) => ({
      ...action,
      data: data.slice(0, 18) + (i + 1).toString(16).padStart(2, '0') + data.slice(20),
    });
    await story.chain.push(Array.from({ length: 51 }, (_, i) => Action.from(renamed(i))));
    const used = (await ramUsage(story.chain, 'bob')) - before;
    await story.chain.wait(4000);

    expect(await json('sweep fund --unsigned')).to.include({ remaining: 1 });
    expect((await run('sweep fund --dry-run')).stdout).to.include('Would cancel 51 expired proposals');
    const { cancelled, ram_freed, transaction_ids } = await json('sweep fund');
    expect([cancelled.length, ram_freed, transaction_ids.length]).to.deep.equal([51, used, 2]);
    expect((await run('sweep fund')).stdout).to.include('Cancelled 0');
    expect((await json('review alice stays')).hash).to.equal(hash);
  });

  it('deploys and verifies', async () => {
    await story.chain.push([newAccount('teammsig', story.chain.key.toPublic())]);
    await expectStatus(1, 'verify --contract teammsig');
    expect((await expectStatus(0, 'deploy --contract teammsig')).stdout).to.include('teammsig@eosio.code');
    expect((await expectStatus(0, 'verify --contract teammsig')).stdout).to.include('is not privileged');
    expect((await expectStatus(0, 'deploy --contract teammsig')).stdout).to.include('Nothing was sent');

    await story.chain.push([setAbi('teammsig', TOKEN.abi)]);
    const { stdout } = await expectStatus(1, 'verify --contract teammsig --json');
    expect(JSON.parse(stdout)).to.include({ code_matches: true, abi_matches: false });
    await expectStatus(0, 'deploy --contract teammsig --privileged');
    expect(await json('verify --contract teammsig')).to.include({ abi_matches: true, privileged: true });
  });

  it("escapes a stranger's text, and keeps its value in JSON", async () => {
    const description = '\u001b[2J\u009b\u202e\nready';
    await json(['propose', 'fund', 'odd', 'examples/transfer.json', '--description', description]);
    for (const args of [
      'review fund odd',
      'list fund',
      'inbox bob',
      'review fund odd --json',
      'list --json',
    ]) {
      expect((await run(args)).stdout).to.include(String.raw`"\u001b[2J\u009b\u202e\nready"`);
    }
    expect((await json('review fund odd')).description).to.equal(description);
  });

  it('exits with status 2 and explains bad input, and never prints a private key', async () => {
    const key = story.chain.key.toWif();
    const cases = [
      ['review alice Not_A_Name', 'is not a valid name'],
      ['review alice', "missing required argument 'name'"],
      ['reviw alice a', 'Did you mean review?'],
      ['exec alice a bob --esr --unsigned', 'cannot be used with'],
      ['propose alice a examples/none.json', 'there is no such file'],
      ['propose alice a examples', 'it is a folder'],
      ['propose alice a /dev/zero', 'larger than 8 MiB'],
      ['propose alice a examples/transfer.json --expires 03/04/2027', 'ambiguous'],
      ['approve alice a bob --hash abcd', 'needs 64'],
      ['invalidate bob --contract fund', 'fund is not a multisig contract'],
      ['deploy --contract eosio', 'every system action'],
      ['verify --contract nobody', 'does not exist'],
      ['list --url ftp://127.0.0.1', 'not a plain http or https URL'],
      ['list --timeout 0', 'Give a number of seconds'],
      [`invalidate ${key}`, '[a private key]'],
      [`invalidate bob --key=${story.chain.key}`, '[a private key]'],
      [`invalidate bob --key-file ${key}`, '[a private key]'],
      ['invalidate bob', 'There is no key', { CYBER_MSIG_KEY: '' }],
      [
        'invalidate bob',
        'CYBER_MSIG_KEY: The key is not a valid private key',
        { CYBER_MSIG_KEY: key.slice(0, -1) },
      ],
    ];
    const codes = [];
    for (const [args, cause, env] of cases) {
      const { stdout, stderr } = await expectStatus(2, `${args} --json`, { env });
      expect(stderr).to.include(cause).and.not.include(key.slice(0, 20));
      expect(JSON.parse(stdout).error.kind).to.equal('input');
      codes.push(JSON.parse(stdout).error.code);
    }
    expect(codes.join(' ')).to.equal(
      'invalid_name usage usage usage io_error io_error too_large invalid_time invalid_value not_a_multisig ' +
        'not_supported unknown_account invalid_url usage invalid_name usage io_error no_key invalid_key',
    );
  });
});
