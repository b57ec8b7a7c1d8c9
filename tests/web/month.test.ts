// A treasurer's month, using only the page.
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import Papa from 'papaparse';
import { startWeb } from '../../harness/browser.js';
import { call } from '../../harness/chain.js';
import { MSIG, TOKEN } from '../../harness/contracts.js';
import { startHyperion } from '../../harness/hyperion.js';
import { olderPeer } from '../../harness/node/peers.js';
import { World } from '../../harness/world.js';
import { abiAction } from '../../src/antelope/builders.js';
import { clientOf } from '../support/client.js';
import { chain } from '../support/suite.js';
import { startAnchor } from './anchor.js';
import { button, connect, expectAccessible, field, sees, useBrowser } from './visit.js';

const SETTINGS = [
  ['cyber.msig and the trace API', MSIG, false],
  ['a stock eosio.msig and a Hyperion', olderPeer().contract, true],
];

for (const [title, contract, isStock] of SETTINGS) {
  describe(`a month with ${title}`, function () {
    this.timeout(400_000);
    let world, anchor, site, page, history;
    const visit = useBrowser(() => [site.url, anchor.url]);
    after(() => [site?.stop, anchor?.stop, history?.close].forEach((stop) => stop?.()));

    const as = (name, permission = 'active') => connect(page, anchor, `${name}@${permission}`);
    const link = (name) => page.getByRole('link', { name, exact: true }).first().click();
    const add = async (summary) => (
      await button(page, 'Add to the proposal').click(),
      sees(page.locator('.steps'), summary)
    );

    async function sign(name, outcome) {
      await button(page, name).waitFor();
      const tick = page.locator('.acknowledge input');
      if (await tick.count()) await tick.check();
      await button(page, name).click();
      const dialog = page.getByRole('dialog');
      if (name === 'Sign and send') await button(dialog, 'Continue with Anchor').click();
      await sees(dialog, outcome);
      await button(page, 'Close').click();
    }

    /** The connected signer proposes and approves the reviewed draft. Then `other` approves and executes it. */
    async function pass(other) {
      await sign('Propose and approve', 'and approved it.');
      await link('Open the proposal');
      await as(other);
      await sign('Approve and execute', isStock ? 'The transaction was scheduled.' : 'Approved and executed');
      await sees(page, isStock ? 'This proposal' : 'This proposal was executed.');
      if (!isStock) expect(await page.locator('.ending .notice').getAttribute('class')).to.include('good');
      await chain.wait(1500);
      await history?.catchUp();
      await link(`Go to ${world.fund}`);
    }

    async function setUp() {
      const { alice, bob, carol, fund } = world;
      await field(page, 'Treasury account').fill(fund);
      await button(page, 'Add the treasury').click();
      await sees(page, `${fund} is not a multisig`);
      await link('Make this account a multisig');
      for (const [i, name] of [alice, bob, carol].entries()) {
        await field(page, `New signer ${i + 1}`).fill(name);
      }
      await as(fund, 'owner');
      await button(page, 'Review this step').click();
      await sees(page, 'Step 1 of 3');
      await expectAccessible(page);
      await sign('Sign and send', 'The permission was changed.');

      await as(alice);
      await button(page, 'Review the trial proposal').click();
      await pass(bob);
      await sees(page, `can act as ${fund}@owner without anyone else's approval`);
      await link('Finish the setup');
      await as(fund, 'owner');
      await button(page, 'Review this step').click();
      await sign('Sign and send', 'The permission was changed.');
      await sees(page, 'The setup is finished');
      await link(`Go to ${fund}`);
    }

    it('sets up a two of three, pays, calls, replaces a signer, repeats a payment, and keeps the books', async function () {
      // Later nodes run no deferred transaction, which is all that this eosio.msig makes.
      if (isStock && !chain.isLeap4) this.skip();
      [world, anchor] = [await World.create(chain, { contract }), await startAnchor(chain)];
      const { alice, bob, carol, dave, fund, multisig, token } = world;
      const deposit = (quantity) =>
        abiAction(TOKEN.abi, token, 'transfer', `${multisig}@owner`, {
          from: multisig,
          to: fund,
          quantity,
          memo: '',
        });
      await world.push(deposit('60.0000 SYS'));
      await chain.wait(1500);
      const [since, opening] = [new Date(await chain.now()).toISOString(), await world.balance(fund)];
      history = isStock ? await startHyperion(chain.provider, world.contract) : undefined;
      site = await startWeb(
        '--url',
        chain.url,
        '--contract',
        world.contract,
        '--anchor-relay',
        anchor.url,
        '--history-url',
        history?.url ?? chain.url,
      );
      page = await visit(site.url);
      await setUp();

      await page.getByText('Is a token missing?').click();
      await field(page, 'Token contract').fill(token);
      await button(page, 'Add the token').click();
      await sees(page, '60.0000 SYS');
      await as(alice);
      await link('New payment');
      const buffer = Buffer.from(`to,quantity,memo\n${dave},12.5,=March\n${carol},3,\n${carol},3,\n`);
      await page.locator('[type=file]').setInputFiles({ name: 'march.csv', mimeType: 'text/csv', buffer });
      await sees(page, 'Selected: march.csv');
      await page.getByRole('button', { name: '60.0000 SYS' }).click();
      await add('Pay 18.5000 SYS');
      await button(page, 'Review').click();
      await pass(bob);

      await link('Call a contract');
      await field(page, 'Contract').fill(token);
      await field(page, 'Action').selectOption('open');
      for (const [name, value] of Object.entries({ owner: bob, symbol: '4,SYS', ram_payer: fund })) {
        await field(page, name).fill(value);
      }
      await add(`Call ${token}::open`);
      await button(page, 'Review').click();
      await pass(carol);
      expect(await call(chain.provider, 'get_currency_balance', { code: token, account: bob })).to.deep.equal(
        ['0.0000 SYS'],
      );

      // The second of these two steps starts from the state that the first would leave.
      await link('Edit signers');
      await button(page, `Remove ${carol}@active`).click();
      await add('Change who controls');
      await button(page, `Remove ${carol}@active`).waitFor({ state: 'detached' });
      await button(page, 'Add a signer').click();
      await field(page, 'New signer 1').fill(dave);
      await add('After the earlier steps');
      await button(page, 'Review').click();
      await pass(alice);

      await link('New payment');
      await page.getByRole('button', { name: '41.5000 SYS' }).click();
      await field(page, 'To').fill(bob);
      await field(page, 'Quantity').fill('7');
      await add('Pay 7.0000 SYS');
      await field(page, 'Name').fill('late');
      await field(page, 'Expires (optional)').fill('10s');
      await button(page, 'Review').click();
      await sign('Propose', 'Proposed late.');
      await chain.wait(11_000);
      await link('Treasuries');
      await link(fund);
      await button(page, 'Propose again').click();
      await button(page, 'Edit: step 1').click();
      await field(page.locator('.steps'), 'Quantity').fill('7.25 SYS');
      await button(page, 'Save the step').click();
      await sees(page, 'Pay 7.2500 SYS');
      await button(page, 'Review').click();
      await pass(dave);

      await world.push(deposit('0.5000 SYS'));
      await chain.wait(1000);
      await history?.catchUp();
      await link('Ledger');
      await field(page, 'Since').fill(since);
      await button(page, 'Show').click();
      await sees(page, 'Transfers (5)');
      await expectAccessible(page);
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        button(page, 'Download as CSV').click(),
      ]);
      const { data } = Papa.parse(readFileSync(await download.path(), 'utf8'), {
        header: true,
        skipEmptyLines: true,
      });
      expect(data.reduce((sum, { amount }) => sum + Number(amount), 0)).to.equal(
        (await world.balance(fund)) - opening,
      );
      const [first, second] = [`${alice}@active ${bob}@active`, `${alice}@active ${dave}@active`];
      expect(
        data.map(({ amount, approved, without_proposal }) => [amount, approved, without_proposal]),
      ).to.deep.equal([
        ['-12.5000', first, 'no'],
        ['-3.0000', first, 'no'],
        ['-3.0000', first, 'no'],
        ['-7.2500', second, 'no'],
        ['0.5000', '', 'no'],
      ]);

      const { permissions } = await clientOf(world).client.control(fund);
      expect(
        permissions.map(({ tally }) => [
          tally.level,
          tally.threshold,
          ...tally.members.map(({ level }) => level),
        ]),
      ).to.deep.equal([
        [`${fund}@owner`, 1, `${fund}@active`],
        [`${fund}@active`, 2, ...[alice, bob, dave].map((name) => `${name}@active`)],
      ]);
    });
  });
}
