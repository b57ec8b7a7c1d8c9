import { expect } from 'chai';
import Papa from 'papaparse';
import { useStoryChain } from '../support/story-cli.js';

describe('the commands for a treasury', () => {
  const story = useStoryChain();
  const withHistory = (words) => `${words} --history-url ${story.env.CYBER_MSIG_URL} --since 2m`;

  /** Each command gets the output of the one before it. */
  async function pipe(...commands) {
    let result = { status: 0, stdout: '', stderr: '' };
    for (const command of commands) {
      result = await story.run(command, { input: result.stdout });
      expect(result.status, `${command}: ${result.stderr}`).to.equal(0);
    }
    return result;
  }

  async function pass(name, ...drafts) {
    await pipe(...drafts, `propose alice ${name} - --approve alice@msig`);
    await pipe(
      `approve alice ${name} carol --exec --hash ${(await story.json(`review alice ${name}`)).hash}`,
    );
  }

  it('pay in two steps, pay again, and list all of it in the ledger', async () => {
    await pass(
      'rent',
      'draft transfer multisig fund 10 SYS',
      'draft transfer multisig guard 1 SYS --after -',
    );
    await pass('again', withHistory('draft again alice rent'));
    await pipe('draft transfer multisig@owner fund 2 SYS', 'send - --yes');
    const entries = await story.json(withHistory('ledger multisig'));
    expect(
      entries.map(({ proposal_name, without_proposal }) => proposal_name ?? without_proposal),
    ).to.deep.equal(['rent', 'rent', 'again', 'again', true]);

    const { stdout, stderr } = await pipe(withHistory('ledger multisig --csv'));
    const { data } = Papa.parse(stdout, { header: true, skipEmptyLines: true });
    expect(data.reduce((sum, { amount }) => sum + Number(amount), 0)).to.equal(-24);
    expect(stderr).to.match(
      /multisig made 1 payment without a proposal[^]*This covers the time from[^]*Only transfers are listed/,
    );
  });

  it('show the holdings, the queue, the payments and who controls the account, in that order', async () => {
    const { holdings, findings } = await story.json('account multisig');
    expect(holdings).to.deep.equal([{ contract: 'eosio.token', balance: '976.0000 SYS' }]);
    expect(findings.map(({ code }) => code)).to.include('owner_bypass');
    expect((await pipe(withHistory('account multisig'))).stdout).to.match(
      /Holdings[^]*976.0000 SYS[^]*Queue[^]*Recent payments[^]*-2.0000 SYS to fund[^]*Who controls multisig\n[^]*DANGER/,
    );
  });

  it("propose a review's JSON, and warn that a copy does not keep the delay", async () => {
    await pipe(
      'draft call multisig eosio.token open {"owner":"bob","symbol":"4,SYS","ram_payer":"multisig"}',
      'propose alice slow - --delay 1h',
    );
    await pipe('review alice slow --json', 'propose bob copy -');
    expect((await story.json('review bob copy')).hash).to.equal((await story.json('review alice slow')).hash);
    expect((await pipe('draft again alice slow')).stderr).to.include('--delay 1h');
  });

  it('set up a multisig in three steps', async () => {
    await pipe('draft setup guard --members alice@msig bob@msig carol --threshold 2', 'send - --yes');
    await pass('trial', 'draft setup guard');
    await pipe('draft setup guard', 'send - --yes');
    expect((await story.run('draft setup guard')).stderr).to.include('is already a multisig');
  });

  it('refuse bad input with status 2, and print no file', async () => {
    for (const words of [
      'ledger multisig',
      'account nobody',
      'draft payroll multisig - --after -',
      'draft members multisig --add guard --after -',
    ]) {
      expect(await story.run(words, { input: '' }), words).to.include({ status: 2, stdout: '' });
    }
  });
});
