import { expect } from 'chai';
import { DEMO_ROUTES, settled, startWeb } from '../../harness/browser.js';
import { button, expectAccessible, field, sees, useBrowser } from './visit.js';

describe('the page of the demo', function () {
  this.timeout(180_000);
  let site;
  before(async () => (site = await startWeb('--demo')));
  after(() => site?.stop());
  const visit = useBrowser(() => [site.url]);
  const routes = [...DEMO_ROUTES, 'inbox/nobody', 'account/nobody'];

  for (const [width, colorScheme] of [
    [360, 'dark'],
    [1200, 'light'],
  ]) {
    it(`has no serious finding from axe at ${width} pixels, in ${colorScheme}`, async () => {
      const page = await visit(site.url, { viewport: { width, height: 800 }, colorScheme });
      for (const route of routes) {
        await page.goto(`${site.url}#/${route}`);
        await settled(page);
        await expectAccessible(page);
      }
    });
  }

  it('goes from the inbox to an executed payment by keyboard alone', async () => {
    const page = await visit(`${site.url}#/inbox/bob`);
    async function tabTo(text) {
      await sees(page, text);
      for (let tabs = 0; (await page.evaluate('document.activeElement.textContent')) !== text; tabs++) {
        expect(tabs, text).to.be.below(60);
        await page.keyboard.press('Tab');
      }
      await page.keyboard.press('Enter');
    }
    await tabTo('rent by alice');
    await settled(page);
    for (const [name, outcome] of [
      ['Approve', 'Approved rent.'],
      ['Execute', 'Executed rent.'],
    ]) {
      await button(page, name).waitFor();
      await tabTo(name);
      await sees(page, outcome);
      await page.keyboard.press('Escape');
    }
    await sees(page, 'The proposal was executed by bob');
  });

  it("shows a treasury's queue, with what each proposal does before what its proposer says", async () => {
    const page = await visit(`${site.url}#/account/multisig`);
    await sees(page, 'This list is not a review');
    const card = await page.locator('.cards li', { hasText: 'expenses by alice' }).innerText();
    expect(card).to.match(
      /Change who controls multisig@active and pay 8.4000 SYS[^]*alice says:[^]*Can still approve: bob@msig and carol@active/,
    );
  });

  it('keeps an approved proposal in the inbox, and refuses an account that does not exist', async () => {
    const page = await visit(`${site.url}#/inbox/carol@active`);
    await sees(page, 'Approved or proposed by carol');
    await sees(page, 'reserve by alice');
    await page.goto(`${site.url}#/inbox/nobody`);
    await sees(page, 'The account nobody does not exist.');
  });

  it('shows a loss that only measuring the balances reveals', async () => {
    const page = await visit(`${site.url}#/proposal/alice/interest`);
    for (const text of ['measured in a dry run', 'loses 5000.0000 SAVE', 'pay_to: multisig → mallory']) {
      await sees(page, text);
    }
  });

  it("opens on the user's treasuries, and shows one's holdings, queue, payments and control in that order", async () => {
    const page = await visit(site.url);
    await page.locator('.cards').getByRole('link', { name: 'multisig' }).click();
    await sees(page, "can act as multisig@owner without anyone else's approval");
    await settled(page);
    expect(await page.locator('main').innerText()).to.match(
      /Holdings[^]*16280.00 USD[^]*Staked for its own[^]*low on RAM[^]*Proposal queue[^]*Expired[^]*Recent payments[^]*paid without a proposal[^]*Who controls this account/,
    );
    await page.goto(`${site.url}#/account/fund`);
    await button(page, 'Add to my treasuries').click();
    await page.goto(site.url);
    await page.reload();
    await settled(page);
    expect(await page.locator('.cards .title').allTextContents()).to.deep.equal(['fund', 'multisig']);
  });

  it('shows why a signer declined, and an executed proposal as a success', async () => {
    const page = await visit(`${site.url}#/proposal/alice/upgrade`);
    await sees(page, 'We still need retire for the buyback');
    await page.goto(`${site.url}#/proposal/alice/deposit`);
    await sees(page.locator('.notice.good'), 'This proposal was executed.');
    expect(await page.locator('.notice.good').innerText()).to.match(/ at \d{4}-\d\d-\d\d \d\d:\d\d UTC, in/);
    await button(page, 'Propose again').click();
    await sees(page, 'The copy would repeat its actions');
    await page.reload();
    await sees(page.locator('.notice .quiet'), 'were copied into this draft');
    await sees(page.locator('.notice .warned'), /^Warning: .* was executed/);
    await sees(page.locator('.steps'), 'Pay 20.0000 SYS from multisig to fund');
  });

  it('opens a draft that an earlier version stored, and still shows its warnings', async () => {
    const page = await visit(`${site.url}#/new/multisig/transfer`);
    const warning = 'Warning: the original was still open when it was copied.';
    const text = { from: 'multisig', to: 'fund', quantity: '2 SYS' };
    const released = {
      treasury: 'multisig',
      steps: [{ id: '1-2', kind: 'transfer', text, files: [] }],
      kind: 'transfer',
      forms: {},
      details: {},
      notes: [warning],
    };
    await page.waitForURL(/#\/new$/);
    await settled(page);
    await page.evaluate((stored) => {
      const key = Object.keys(localStorage).find((each) => each.startsWith('cyber.msig draft '));
      localStorage.setItem(key, stored);
    }, JSON.stringify(released));
    await page.reload();
    await sees(page.locator('.steps'), 'Pay 2.0000 SYS');
    await sees(page.locator('.notice .warned'), warning);
  });

  it('keeps Approve on the screen of a phone, and disables it until the danger is ticked', async () => {
    const page = await visit(`${site.url}#/proposal/alice/expenses`, {
      viewport: { width: 360, height: 640 },
    });
    const isOnScreen = async (locator) => {
      const { y, height } = await locator.boundingBox();
      return y >= 0 && y + height <= 640;
    };
    const approve = button(page, 'Approve');
    expect([await isOnScreen(approve), await approve.isDisabled()]).to.deep.equal([true, true]);
    await button(page, 'Read the danger first').click();
    expect(await isOnScreen(page.getByRole('checkbox'))).to.equal(true);
    await page.getByRole('checkbox').check();
    expect([await isOnScreen(approve), await approve.isDisabled()]).to.deep.equal([true, false]);
  });

  it('has a form for each kind of step', async () => {
    const page = await visit(`${site.url}#/new`);
    await page.getByLabel('Act as').selectOption('alice@active');
    const forms = {
      Payment: { To: 'fund', Quantity: '1 SYS' },
      Signers: { Threshold: '3' },
      'Permission link': { Permission: 'multisig@active', Actions: 'eosio.token::transfer' },
      'Approve a proposal': { Proposer: 'alice', 'Proposal name': 'upgrade' },
      Deploy: { Account: 'multisig' },
    };
    for (const [i, [title, fields]] of Object.entries(forms).entries()) {
      await page.getByRole('radio', { name: title }).check();
      if (title === 'Deploy') {
        for (const ending of ['wasm', 'abi']) {
          await page.locator('[type=file]').setInputFiles(`build/cyber.msig/cyber.msig.${ending}`);
          await sees(page, new RegExp(`Selected:.*${ending}$`));
        }
      }
      for (const [label, value] of Object.entries(fields)) await field(page, label).fill(value);
      await button(page, 'Add to the proposal').click();
      await button(page, `Remove: step ${i + 1}`).waitFor();
    }
    await page.locator('[type=file]').setInputFiles('examples/transfer.json');
    await sees(page, '6. transfer.json');
    await field(page, 'Name').fill('all');
    await button(page, 'Review').click();
    await sees(page, 'Actions (7)');
    await page.getByLabel('Delay').fill('1h');
    await button(page, 'Propose').waitFor({ state: 'detached' });
  });
});
