import { join } from 'node:path';
import { expect } from 'chai';
import { settled, startWeb } from '../../harness/browser.js';
import { cleanEnv } from '../../harness/cli.js';
import { TOKEN } from '../../harness/contracts.js';
import { output } from '../../harness/process.js';
import { scratchFolder } from '../../harness/scratch.js';
import { World } from '../../harness/world.js';
import { abiAction, authority, linkAuth, setContract, updateAuth } from '../../src/antelope/builders.js';
import { MSIG_ABI } from '../../src/index.js';
import { clientOf } from '../support/client.js';
import { pathWithCommand } from '../support/manual.js';
import { SAMPLE_ABI } from '../support/sample-abi.js';
import { chain } from '../support/suite.js';
import { startAnchor } from './anchor.js';
import { button, connect, expectAccessible, field, press, sees, useBrowser } from './visit.js';

describe('the composer', function () {
  this.timeout(180_000);
  let world, anchor, site, page;
  const visit = useBrowser(() => [site.url, anchor.url]);

  beforeEach(async () => {
    [world, anchor] = [await World.create(chain), await startAnchor(chain)];
    site = await startWeb('--url', chain.url, '--contract', world.contract, '--anchor-relay', anchor.url);
    page = await visit(`${site.url}#/new/${world.multisig}/transfer`);
  });
  afterEach(() => [site.stop, anchor.stop].forEach((stop) => stop()));

  async function fillPayment(quantity) {
    const values = { To: world.fund, Quantity: quantity, 'Token contract (optional)': world.token };
    for (const [label, value] of Object.entries(values)) {
      await field(page.locator('.composer'), label).fill(value);
    }
  }
  async function addPayment(amount) {
    await fillPayment(`${amount} SYS`);
    await button(page, 'Add to the proposal').click();
    await sees(page.locator('.steps'), `Pay ${amount}.0000 SYS`);
  }
  async function expectSteps(...amounts) {
    const wanted = new RegExp(`^[^]*?${amounts.map((amount) => `Pay ${amount}.0000 SYS`).join('[^]*')}`);
    await page.locator('.steps', { hasText: wanted }).waitFor();
    expect(await page.locator('.steps > li').count()).to.equal(amounts.length);
  }
  const proposed = async (proposal_name) =>
    (await clientOf(world).client.review({ proposer: world.alice, proposal_name })).actions.map(
      ({ data }) => data,
    );

  it('keeps steps and typed text through Back and a reload, and refuses a review that would leave out typed text', async () => {
    for (const amount of [1, 2, 3]) await addPayment(amount);
    await button(page, 'Move up: step 3').click();
    await button(page, 'Remove: step 1').click();
    await expectSteps(3, 2);
    await button(page, 'Undo').click();
    await expectSteps(1, 3, 2);
    await fillPayment('4 SYS');
    await page.getByRole('radio', { name: 'Permission link' }).check();
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.goBack();
    await page.reload();
    await expectSteps(1, 3, 2);
    await connect(page, anchor, `${world.alice}@active`);
    await field(page, 'Name').fill('four');
    await page.getByRole('radio', { name: 'Permission link' }).check();
    await button(page, 'Review').click();
    await sees(page, 'What you entered under "Payment" is not in the proposal yet.');
    await page.getByRole('radio', { name: 'Payment' }).check();
    await button(page, 'Add to the proposal').click();
    await expectSteps(1, 3, 2, 4);

    await button(page, 'Edit: step 2').click();
    await field(page.locator('.steps'), 'Quantity').fill('99 SYS');
    await button(page, 'Review').click();
    await sees(page, 'A step is still being edited.');
    await button(page, 'Save the step').click();
    await sees(page, 'would have only 0.0000 SYS');
    await button(page, 'Review').click();
    await press(page, 'Propose', 'Proposed four.');
    expect((await proposed('four')).map(({ quantity }) => parseFloat(quantity))).to.deep.equal([1, 99, 2, 4]);
  });

  it('starts an empty draft after proposing, and suggests an unused name', async () => {
    await connect(page, anchor, world.signers[0]);
    const names = [];
    for (const amount of [1, 2]) {
      await addPayment(amount);
      await expectSteps(amount);
      names.push(await field(page, 'Name').inputValue());
      await button(page, 'Review').click();
      await press(page, 'Propose and approve', `Proposed ${names.at(-1)}, and approved it.`);
      await sees(page, 'The proposal is on the chain');
      await page.getByRole('link', { name: 'New proposal', exact: true }).click();
    }
    expect(names[1]).to.equal(`${names[0]}b`);
    expect((await clientOf(world).client.list(world.alice)).map(({ approved }) => approved)).to.deep.equal([
      1, 1,
    ]);
  });

  it('adds a step once, and loses none, when the node is slow', async () => {
    await world.propose();
    let release;
    async function hold(account) {
      const held = new Promise((resolve) => (release = resolve));
      await page.route('**/node/**', async (route) => {
        if (route.request().postData()?.includes(account)) await held;
        await route.fallback();
      });
    }
    await fillPayment('1 SYS');
    await hold(world.fund);
    for (const form of ['Permission link', 'Payment', 'Permission link', 'Payment']) {
      if (form === 'Permission link') await button(page, 'Add to the proposal').click();
      await page.getByRole('radio', { name: form }).check();
    }
    release();
    await expectSteps(1);

    await page.goto(`${site.url}#/proposal/${world.alice}/sendtofund`);
    await button(page, 'Propose again').waitFor();
    await hold('approvals2');
    await button(page, 'Propose again').click();
    await page.getByRole('link', { name: 'New proposal', exact: true }).click();
    await addPayment(7);
    release();
    await page.waitForTimeout(1500);
    await page.reload();
    await expectSteps(1, 7);
  });

  it('copies a change of signers into the Signers form, or as a call if that form cannot produce it', async () => {
    const { multisig, alice, dave, signers } = world;
    const actions = [
      updateAuth(multisig, authority(3, { [signers[0]]: 2, [signers[1]]: 1, [dave]: 1 }, [[90, 1]]), {
        signer: multisig,
      }),
      updateAuth(multisig, authority(2, [signers[0], dave]), { signer: multisig }),
      updateAuth(`${multisig}@spend`, authority(1, [dave]), { signer: multisig }),
      updateAuth(`${multisig}@deeper`, authority(1, [dave]), {
        parent: 'owner',
        signer: `${multisig}@owner`,
      }),
    ];
    await world.propose({ actions, requested: [...signers, `${multisig}@owner`] });
    await page.goto(`${site.url}#/proposal/${alice}/sendtofund`);
    await button(page, 'Propose again').click();
    await sees(page.locator('.steps'), 'After the earlier steps');
    expect(await page.locator('.steps > li > .member > b').allTextContents()).to.deep.equal([
      '1. Signers',
      '2. Signers',
      '3. Signers',
      '4. eosio::updateauth',
    ]);
    expect(await page.locator('.notice.plain').innerText())
      .to.include('may have changed')
      .and.not.include('overwrites the whole permission');
    await button(page, 'Edit: step 1').click();
    await button(page, `Keep ${signers[2]}`).waitFor();
    expect(await field(page, `Weight of ${signers[0]}`).inputValue()).to.equal('2');
    await button(page, 'Save the step').click();
    await button(page, 'Remove: step 4').click();
    await connect(page, anchor, `${alice}@active`);
    await field(page, 'Name').fill('copy');
    await button(page, 'Review').click();
    await page.getByRole('checkbox').check();
    await press(page, 'Propose', 'Proposed copy.');
    expect(await proposed('copy')).to.deep.equal((await proposed('sendtofund')).slice(0, 3));
  });

  it("does not keep another treasury's name in a form that is otherwise empty", async () => {
    for (const text of ['x', '']) await field(page, 'To').fill(text);
    await page.goto(`${site.url}#/new/${world.fund}/transfer`);
    await page.waitForURL(/#\/new$/);
    await settled(page);
    expect(await field(page, 'From').inputValue()).to.equal(world.fund);
    await field(page, 'To').fill('x');
    await page.goto(`${site.url}#/new/${world.multisig}/transfer`);
    await sees(page, `You began this draft for ${world.fund}`);
  });

  async function signElsewhere(level) {
    await page.locator('nav button').click();
    await page.getByLabel('Or sign elsewhere').fill(level);
    await button(page, 'Use this permission').click();
  }
  const openNames = async () =>
    (await clientOf(world).client.list(world.alice)).map((each) => each.proposal_name);

  it('stops before the wallet opens if the signers have changed since the review, and redraws the step', async () => {
    const [alice, bob, carol] = world.signers;
    await page.getByRole('radio', { name: 'Signers' }).check();
    await connect(page, anchor, alice);
    await button(page, 'Add a signer').click();
    await field(page, 'New signer 1').fill(world.dave);
    await button(page, 'Add to the proposal').click();
    await sees(page.locator('.steps'), carol);
    await field(page, 'Name').fill('adddave');
    await button(page, 'Review').click();
    await button(page, 'Propose and approve').waitFor();
    await world.push(updateAuth(world.multisig, authority(2, [alice, bob])));
    await press(page, 'Propose and approve', 'The chain has changed since this review');
    expect(await openNames()).to.deep.equal([]);
    expect(await page.locator('main').innerText()).to.not.include(carol);
    await press(page, 'Propose and approve', 'Proposed adddave');
    expect((await proposed('adddave'))[0].auth.accounts).to.have.length(3);
  });

  it('keeps a typed threshold even if it equalled the current one', async () => {
    await page.getByRole('radio', { name: 'Signers' }).check();
    await signElsewhere(world.signers[0]);
    await button(page, 'Add a signer').click();
    await field(page, 'New signer 1').fill(world.dave);
    for (const typed of ['3', '2']) await field(page, 'Threshold').fill(typed);
    await button(page, 'Add to the proposal').click();
    await sees(page.locator('.steps'), 'would have a threshold of 2 and');
    await world.push(updateAuth(world.multisig, authority(3, world.signers)));
    await button(page, 'Review').click();
    await sees(page, 'from 3 to 2');
  });

  it('does not bring back a removed signer when a step only changes their weight', async () => {
    const [alice, bob, carol] = world.signers;
    await page.getByRole('radio', { name: 'Signers' }).check();
    await signElsewhere(alice);
    await field(page, `Weight of ${carol}`).fill('2');
    await button(page, 'Add to the proposal').click();
    await sees(page.locator('.steps'), `${carol} (2)`);
    await world.push(updateAuth(world.multisig, authority(2, [alice, bob])));
    await button(page, 'Review').click();
    await sees(page, `Step 1 cannot be proposed. ${carol} is not a signer`);
  });

  it('keeps the hash that an approval step was added with, until the step is saved again', async () => {
    const inner = (amount) =>
      world.propose({
        proposer: world.dave,
        name: 'inner',
        requested: [world.multisig],
        actions: [world.transfer(amount)],
      });
    const first = await inner(1);
    await signElsewhere(world.signers[0]);
    await page.getByRole('radio', { name: 'Approve a proposal' }).check();
    await field(page, 'Proposer').fill(world.dave);
    await field(page, 'Proposal name').fill('inner');
    await button(page, 'Add to the proposal').click();
    await sees(page.locator('.steps'), `valid only for the hash ${first.hash}`);
    await button(page, 'Review').click();
    await sees(page, 'the hash matches');
    await first.cancel();
    const second = await inner(99);
    await press(page, 'Propose', /Step 1 cannot be proposed.*has been replaced/);
    expect(await page.locator('main').innerText()).to.not.include('the hash matches');
    await page.reload();
    await sees(page.locator('.steps'), 'has been replaced');
    await button(page, 'Edit: step 1').click();
    await button(page, 'Save the step').click();
    await sees(page.locator('.steps'), `valid only for the hash ${second.hash}`);
  });

  it('remembers that a wallet got the draft, and offers it again only after the user confirms', async () => {
    await signElsewhere(world.signers[0]);
    await addPayment(10);
    async function handOver() {
      await button(page, 'Review').click();
      await button(page, 'Propose').click();
      await page.getByRole('img', { name: 'QR code' }).waitFor();
      const href = await page.getByRole('link', { name: /^Save / }).getAttribute('href');
      const data = JSON.parse(decodeURIComponent(href.replace(/^[^,]*,/, '')));
      // A phone can discard the tab while the wallet app is in the foreground.
      await page.goto('about:blank');
      await world.push(abiAction(MSIG_ABI, world.contract, 'propose', world.alice, data));
      return data.proposal_name;
    }
    const name = await handOver();
    const proposal = await world.draft({ name });
    await world.push(
      ...world.signers.slice(0, 2).map((each) => proposal.approveAction(each)),
      proposal.execAction(),
    );
    await page.goto(`${site.url}#/new`);
    await sees(page, `This draft may already have been proposed, as ${name}`);
    expect(await button(page, 'Review').count()).to.equal(0);

    await button(page, 'I have checked: continue with this draft').click();
    await handOver();
    await page.goto(`${site.url}#/new`);
    await sees(page, 'The proposal is on the chain');
    await button(page, 'Make another proposal').click();
    expect(await page.locator('.steps > li').count()).to.equal(0);
  });

  for (const [ending, answer] of Object.entries({
    'never answers': () => new Promise(() => {}),
    'reports a refusal': () => undefined,
  })) {
    it(`does not offer a draft again if Anchor sends it by itself, and ${ending}`, async () => {
      await connect(page, anchor, world.signers[0]);
      await addPayment(10);
      await field(page, 'Name').fill('once');
      const proposal = await world.draft({ name: 'once' });
      const rest = [
        ...world.signers.slice(0, 2).map((each) => proposal.approveAction(each)),
        proposal.execAction(),
      ];
      const hasRun = new Promise((resolve) => {
        anchor.edit = async (actions) => (resolve(await world.push(...actions, ...rest)), answer());
      });
      await button(page, 'Review').click();
      await button(page, 'Propose').click();
      await hasRun;
      await button(page, 'Close').click();
      await sees(page, 'This draft may already have been proposed, as once');
      expect(await page.getByRole('button', { name: /^(Propose|Review|Edit)/ }).count()).to.equal(0);
    });
  }

  it('disables Review and Propose until a slow node has answered', async () => {
    await connect(page, anchor, world.signers[0]);
    await addPayment(10);
    await field(page, 'Name').fill('slow');
    const held = new Promise((resolve) =>
      page.route(/\/v1\/chain\/(send_transaction2?|push_transaction)$/, (route) =>
        route.request().method() === 'POST' ? resolve(route) : route.continue(),
      ),
    );
    await button(page, 'Review').click();
    await button(page, 'Propose').click();
    const route = await held;
    await button(page, 'Close').click();
    // A different name hides the review, and the original name brings it back.
    await field(page, 'Name').fill('retry');
    await button(page, 'Propose').waitFor({ state: 'detached' });
    expect(await button(page, 'Review').isDisabled()).to.equal(true);
    await field(page, 'Name').fill('slow');
    expect(await button(page, 'Propose').isDisabled()).to.equal(true);
    await route.continue();
    await sees(page, 'The proposal is on the chain.');
    expect(anchor.asked).to.have.length(1);
  });

  it('refuses a name that is taken, and replaces a suggested one that has been taken', async () => {
    await signElsewhere(world.signers[0]);
    await addPayment(1);
    const name = await field(page, 'Name').inputValue();
    await world.propose({ name });
    await button(page, 'Review').click();
    await button(page, 'Propose').waitFor();
    expect(await field(page, 'Name').inputValue()).to.equal(`${name}b`);
    await field(page, 'Name').fill(name);
    await button(page, 'Review').click();
    await sees(page, `already has a proposal named ${name}`);
    await field(page, 'Name').fill('other');
    await page.getByText('already has a proposal').waitFor({ state: 'detached' });
  });

  it('shows an error beside its field, even if finding the error needs the chain', async () => {
    await fillPayment('1.00001 SYS');
    await button(page, 'Add to the proposal').click();
    await sees(page.locator('.field', { has: field(page, 'Quantity') }), /decimals/);
    await button(page, 'Clear the form').click();
    await page.getByRole('radio', { name: 'Call a contract' }).check();
    await field(page, 'Contract').fill(world.token);
    await field(page, 'Action').selectOption('transfer');
    for (const [label, value] of Object.entries({
      from: world.multisig,
      to: world.fund,
      quantity: '5 SYS',
    })) {
      await field(page, label).fill(value);
    }
    await button(page, 'Add to the proposal').click();
    await sees(page.locator('.field', { has: field(page, 'quantity') }), 'SYS has 4 decimals');
    await expectAccessible(page);
  });

  it('gives a command that makes exactly the reviewed proposal, and notices when the command has run', async () => {
    await signElsewhere(world.signers[0]);
    await addPayment(1);
    await page.reload();
    const details = {
      Name: 'far',
      'Description (optional)': 'Rent',
      'Expires (optional)': '20m',
      'Delay (optional)': '1m',
    };
    for (const [label, value] of Object.entries(details)) await field(page, label).fill(value);
    await button(page, 'Review').click();
    await button(page, 'Propose and approve').click();
    const cwd = scratchFolder();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'Save far.json' }).click(),
    ]);
    await download.saveAs(join(cwd, 'far.json'));
    const env = cleanEnv({ PATH: pathWithCommand(), CYBER_MSIG_KEY: chain.key.toWif() });
    const printed = await output(
      'sh',
      ['-c', `${await page.locator('dialog code').last().textContent()} 2>&1`],
      { cwd, env },
    );
    expect(printed).to.not.include('DANGER');
    await sees(page, 'The proposal is on the chain');
    expect((await clientOf(world).client.list(world.alice))[0]).to.include({
      approved: 1,
      description: 'Rent',
    });
  });

  it('offers no button that the permission may not sign, and names a permission that may', async () => {
    await world.push(
      linkAuth(world.alice, world.contract, 'propose'),
      linkAuth(world.alice, world.contract, 'exec'),
    );
    await connect(page, anchor, world.signers[0]);
    await addPayment(1);
    await button(page, 'Review').click();
    await sees(page, `${world.signers[0]} is not allowed to propose. Connect as ${world.alice}@active`);
    expect(await page.getByRole('button', { name: /^Propose/ }).count()).to.equal(0);

    const proposal = await world.propose();
    await proposal.approve(world.signers[1]);
    await page.goto(`${site.url}#/proposal/${world.alice}/sendtofund`);
    await press(page, 'Approve', 'Approved');
    await sees(page, `${world.signers[0]} is not allowed to execute. Connect as ${world.alice}@active`);
    expect(await page.getByRole('button', { name: /execute/i }).count()).to.equal(0);
  });

  it('builds a form for lists, optional values, variants and extensions, with each error beside its field', async () => {
    await world.push(...setContract(world.dave, { wasm: TOKEN.wasm, abi: SAMPLE_ABI }));
    await connect(page, anchor, `${world.alice}@active`);
    await page.getByRole('radio', { name: 'Call a contract' }).check();
    await field(page, 'Contract').fill(world.dave);
    await field(page, 'Action').selectOption('all');
    await field(page, 'quantity').waitFor();
    await expectAccessible(page);
    await field(page, 'Action').selectOption('shapes');
    for (const [i, value] of ['7', '256'].entries()) {
      await button(page, 'Add to list').click();
      await field(page, `list ${i + 1}`).fill(value);
    }
    await field(page, 'Include maybe').check();
    await field(page, 'maybe').fill('No Name');
    await field(page, 'Type of either').selectOption('uint16');
    await field(page, 'Include first').check();
    await field(page, 'first').fill('1');
    await button(page, 'Add to the proposal').click();
    const faultOf = (label) =>
      page
        .locator('.field', { has: field(page, label) })
        .locator('.fault')
        .textContent();
    expect(await faultOf('list 2')).to.include('256 is out of range');
    expect(await faultOf('maybe')).to.include('not a valid name');
    expect(await faultOf('either')).to.equal('Fill this in.');
    await expectAccessible(page);

    for (const [label, value] of Object.entries({ 'list 2': '8', maybe: 'ann', either: '9' })) {
      await field(page, label).fill(value);
    }
    // Typed text is restored after switching to a different choice and back.
    await field(page, 'Include maybe').uncheck();
    await field(page, 'Include maybe').check();
    await field(page, 'Type of either').selectOption({ index: 0 });
    await field(page, 'Type of either').selectOption('uint16');
    await button(page, 'Add to the proposal').click();
    await sees(page.locator('.steps'), `Call ${world.dave}::shapes`);
    await field(page, 'Name').fill('shapes');
    await button(page, 'Review').click();
    await press(page, 'Propose', 'Proposed shapes.');
    expect(await proposed('shapes')).to.deep.equal([
      { list: [7, 8], maybe: 'ann', either: ['uint16', 9], first: 1 },
    ]);
  });
});
