import { expect } from 'chai';
import { settled, startWeb } from '../../harness/browser.js';
import { button, expectAccessible, sees, useBrowser } from './visit.js';

describe('the page of the demo', function () {
  this.timeout(180_000);
  let site;
  before(async () => (site = await startWeb('--demo')));
  after(() => site?.stop());
  const visit = useBrowser(() => [site.url]);
  const routes = [
    '',
    'inbox/bob',
    'inbox/nobody',
    'account/multisig',
    'account/nobody',
    'new',
    'settings',
    ...['payroll', 'upgrade', 'reserve', 'interest', 'expenses', 'deposit'].map(
      (name) => `proposal/alice/${name}`,
    ),
  ];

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
    await sees(page, 'It was executed by bob');
  });

  it("shows a treasury's queue, with what each proposal does before what its proposer says", async () => {
    const page = await visit(`${site.url}#/account/multisig`);
    await sees(page, 'This list is not a review');
    const card = await page.locator('.cards li', { hasText: 'expenses by alice' }).innerText();
    expect(card).to.match(
      /Change who controls multisig@active and pay 8.4000 SYS[^]*alice says:[^]*These can still approve: bob@msig and carol@active/,
    );
  });

  it('keeps an approved proposal in the inbox, and refuses an account that does not exist', async () => {
    const page = await visit(`${site.url}#/inbox/carol@active`);
    await sees(page, 'Approved or proposed by carol');
    await sees(page, 'reserve by alice');
    await page.goto(`${site.url}#/inbox/nobody`);
    await sees(page, 'The account nobody does not exist.');
  });

  it('shows the harm that only measuring reveals', async () => {
    const page = await visit(`${site.url}#/proposal/alice/interest`);
    for (const text of ['measured in a dry run', 'loses 5000.0000 SAVE', 'pay_to: multisig → mallory']) {
      await sees(page, text);
    }
  });

  it('has a form for each draft', async () => {
    const page = await visit(`${site.url}#/new`);
    await page.getByLabel('Act as').selectOption('alice@active');
    const forms = {
      Payment: { From: 'multisig', To: 'fund', Quantity: '1 SYS' },
      Members: { Permission: 'multisig@ops', Add: 'alice bob', Threshold: '2' },
      Link: { Permission: 'multisig@active', Actions: 'eosio.token::transfer' },
      Approval: { 'Its proposer': 'alice', 'Its name': 'upgrade', 'Approve as': 'multisig' },
      Contract: { Account: 'multisig' },
    };
    for (const [title, fields] of Object.entries(forms)) {
      await page.getByRole('radio', { name: title }).check();
      if (title === 'Contract') {
        await page
          .locator('[type=file]')
          .setInputFiles(['wasm', 'abi'].map((ending) => `build/cyber.msig/cyber.msig.${ending}`));
        await sees(page, 'Ready:');
      }
      for (const [label, value] of Object.entries(fields)) {
        await page.getByRole('textbox', { name: new RegExp(`^${label}( \\(|$)`) }).fill(value);
      }
      await button(page, 'Add to the proposal').click();
      await button(page, `Remove ${title}`).waitFor();
    }
    await page.locator('[type=file]').setInputFiles('examples/transfer.json');
    await button(page, 'Remove transfer.json').waitFor();
    await page.getByLabel('Name', { exact: true }).fill('all');
    await button(page, 'Review').click();
    await sees(page, 'Actions (7)');
    await page.getByLabel('Delay').fill('1h');
    await button(page, 'Propose').waitFor({ state: 'detached' });
  });
});
