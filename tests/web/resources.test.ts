import { expect } from 'chai';
import { startWeb } from '../../harness/browser.js';
import { serve } from '../../harness/server.js';
import { pageFile } from '../../src/artifacts/page.js';
import { keySigner } from '../../src/index.js';
import { answerOf, edited } from '../support/providers.js';
import { feeOf, FUEL_NOOP, ramFor, useResourceChain } from '../support/resources.js';
import { startAnchor } from './anchor.js';
import { cloudWallet } from './cloud-wallet.js';
import { button, connect, expectAccessible, field, hosting, sees, useBrowser } from './visit.js';

describe('the page, with the system contract and a signer who has no CPU', function () {
  this.timeout(180_000);
  const setting = useResourceChain();
  let anchor, site, node, signer, page;
  const others = [];
  const visit = useBrowser(() => [site.url, anchor.url, node.url, ...others.map(({ url }) => url)]);

  const serveSite = (url, ...flags) =>
    startWeb(
      '--url',
      url,
      '--contract',
      'eosio.msig',
      '--anchor-relay',
      anchor.url,
      '--resource-provider',
      setting.provider.url,
      ...flags,
    );

  beforeEach(async () => {
    [anchor, signer] = [await startAnchor(setting.bed.producer), await setting.newSigner()];
    node = await serve(
      setting.bed.producer,
      ({ response }) => void response.setHeader('access-control-allow-origin', '*'),
    );
    site = await serveSite(node.url);
  });
  afterEach(() => [site.stop, anchor.stop, node.close].forEach((stop) => stop()));
  after(() => others.forEach(({ close }) => close()));

  const dialog = () => page.getByRole('dialog');

  async function open() {
    page = await visit(`${site.url}#/proposal/ann/${signer.name}`);
    await connect(page, anchor, signer.level);
  }

  /** Presses Approve and then each of these buttons, and waits until the dialog shows `outcome`. */
  async function approve(choices, outcome) {
    for (const name of ['Approve', ...choices]) await button(page, name).click();
    await sees(dialog(), outcome);
  }

  const close = () => button(page, 'Close').click();
  const charging = (quantity) => (actions, level) => [FUEL_NOOP, feeOf(level, quantity), ...actions];

  it('says what is missing before the wallet opens, and approves through a free provider', async () => {
    await open();
    await approve([], /is short of CPU\. This transaction needs about [\d,]+ µs, and \S+ has none free/);
    await sees(dialog(), `sends the unsigned transaction to ${setting.provider.url}`);
    await expectAccessible(page);
    expect([anchor.asked.length, setting.provider.asked.length]).to.deep.equal([0, 0]);
    await button(page, 'Ask the provider').click();
    await sees(dialog(), `Approved ${signer.name}.`);
    expect([
      await signer.hasApproved(),
      await setting.balance(signer.name),
      anchor.asked.length,
    ]).to.deep.equal([true, 10, 1]);
  });

  it('shows a fee before the wallet opens, and pays it only once it is accepted', async () => {
    setting.provider.edit = charging('0.0250 EOS');
    await open();
    await approve(['Ask the provider'], 'A fee of 0.0250 EOS to fuel.gm, for CPU and NET.');
    await expectAccessible(page);
    await close();
    await approve(['Ask the provider', 'Refuse the fee'], 'You did not accept the fee.');
    await close();
    expect(anchor.asked).to.deep.equal([]);
    await approve(
      ['Ask the provider', 'Accept the fee'],
      `The fee is 0.0250 EOS, charged to ${signer.name}.`,
    );
    expect([await signer.hasApproved(), await setting.balance(signer.name)]).to.deep.equal([true, 9.975]);
  });

  it('refuses a provider that alters the approval, overcharges, or adds anything else', async () => {
    site.stop();
    site = await serveSite(node.url, '--max-fee', '0.02');
    await open();
    const { actions: build } = setting.client;
    for (const [edit, outcome] of [
      [() => [FUEL_NOOP, build.approve(signer.id, signer.level, '00'.repeat(32))], 'changed the actions'],
      [charging('0.0201 EOS'), 'your limit for fees is 0.02'],
      [(actions, level) => [FUEL_NOOP, ...actions, build.invalidate(level)], 'would use your authority'],
      [(actions) => [FUEL_NOOP, feeOf('vault@active', '0.0010 EOS'), ...actions], 'on behalf of vault'],
      [(actions) => [FUEL_NOOP, ...actions, build.exec(signer.id, 'greymassfuel@cosign')], 'is not needed'],
    ]) {
      setting.provider.edit = edit;
      await approve(['Ask the provider'], outcome);
      await sees(dialog(), 'offer was not signed or sent.');
      await close();
    }
    expect([anchor.asked.length, node.seen.includes('send_transaction')]).to.deep.equal([0, false]);
  });

  it("sends what Anchor's desktop app really signed, though it returns the request unchanged", async () => {
    await open();
    const keys = [setting.key, setting.fuelKey];
    const withRam = (actions) => [FUEL_NOOP, ramFor('greymassfuel@cosign', 500, signer.name), ...actions];
    Object.assign(anchor, { isDesktop: true, keys, edit: withRam });
    await approve(['Continue with Anchor'], 'signed a different transaction');
    await close();
    anchor.edit = async (actions) => {
      await sees(dialog(), 'Anchor sends the transaction by itself');
      return [FUEL_NOOP, ...actions];
    };
    await approve(['Continue with Anchor'], 'Approved');
    expect(await signer.hasApproved()).to.equal(true);
  });

  it("sends the provider's signature that a wallet puts into the request, and asks about its fee", async () => {
    await open();
    Object.assign(anchor, {
      cosigner: setting.fuelKey,
      edit: (actions) => charging('0.0100 EOS')(actions, signer.level),
    });
    await approve(['Continue with Anchor'], 'Your wallet has signed with this fee');
    await close();
    expect(node.seen).to.not.include('send_transaction');
    await approve(['Continue with Anchor', 'Accept the fee'], 'Approved');
    expect([await signer.hasApproved(), await setting.balance(signer.name)]).to.deep.equal([true, 9.99]);
  });

  it("asks about Cloud Wallet's fee and RAM, within the limit from Settings", async () => {
    const edit = (actions) => [
      FUEL_NOOP,
      feeOf(signer.level, '0.0100 EOS'),
      ramFor(signer.level, 1000),
      ...actions,
    ];
    const wallet = await hosting(
      cloudWallet(signer.level, setting.chainId, [setting.key, setting.fuelKey], edit),
    );
    others.push(wallet, await hosting(pageFile));
    page = await visit(others.at(-1).url);
    const settings = {
      'Node URL': node.url,
      'Resource provider': setting.provider.url,
      'Multisig contract': 'eosio.msig',
      'Cloud Wallet URL': wallet.url,
    };
    for (const [label, value] of Object.entries(settings)) {
      await page.getByLabel(new RegExp(`^${label}`)).fill(value);
    }
    async function limitTo(amount) {
      await page.getByLabel('Limit for fees').fill(amount);
      await button(page, 'Save').click();
      await page.getByRole('heading', { name: 'Settings' }).waitFor({ state: 'detached' });
      await page.goto(`${others.at(-1).url}#/proposal/ann/${signer.name}`);
    }
    await limitTo('0.01');
    await page.locator('nav button').click();
    await button(page, 'Cloud Wallet').click();
    await approve(['Continue with Cloud Wallet'], 'your limit for fees is 0.01 EOS');
    expect(await button(page, 'Ask the provider').count()).to.equal(0);
    await close();
    await page.getByRole('link', { name: 'Settings' }).click();
    await limitTo('0.1 EOS');
    await approve(['Continue with Cloud Wallet'], `to buy 1,000 bytes of RAM for ${signer.name}`);
    await button(page, 'Accept the fee').click();
    await sees(dialog(), 'Approved');
    expect(await signer.hasApproved()).to.equal(true);
  });

  it('offers the choices again if the wallet does not pay, and finishes with another payer', async () => {
    await open();
    await approve(['Continue with Anchor'], 'The node refused the transaction for lack of resources.');
    await page.getByText('Let another account pay').click();
    for (const [payer, outcome] of [
      ['nobody', 'Check the name of the payer.'],
      ['vault', 'vault is short of CPU'],
      ['sponsor', 'You have signed. Now the payer'],
    ]) {
      await field(page, 'Payer').fill(payer);
      await button(page, 'Use this payer').click();
      await sees(dialog(), outcome);
    }
    expect(anchor.asked).to.have.length(2);
    await sees(dialog(), 'Sign as sponsor@active in Anchor');
    const link = await page.getByRole('link', { name: 'Open Anchor' }).getAttribute('href');
    await anchor.scan(link, 'sponsor@active', setting.payerKey);
    await sees(dialog(), 'Approved');
    expect(await signer.hasApproved()).to.equal(true);
  });

  it('does not execute a proposal that was replaced while the signer was reading the fee', async () => {
    setting.provider.edit = charging('0.0100 EOS');
    const { client, key } = setting;
    const approvals = (hash) =>
      ['ann', signer.name].map((name) => client.actions.approve(signer.id, name, hash));
    await client.send(approvals(signer.hash), keySigner([key]));
    await open();
    for (const name of ['Execute', 'Ask the provider']) await button(page, name).click();
    await sees(dialog(), 'Accept the fee');
    await client.send([client.actions.cancel(signer.id, 'ann')], keySigner([key]));
    const actions = [setting.bed.transfer('vault', 'ann', 50)];
    const { action, hash } = await client.prepareProposal({ proposer: 'ann', name: signer.name, actions });
    await client.send([action, ...approvals(hash)], keySigner([key]));
    await button(page, 'Accept the fee').click();
    await sees(dialog(), 'The proposal was replaced');
    expect(anchor.asked).to.deep.equal([]);
  });

  it('does not reopen the dialog if the user closes it after the node refused the transaction', async () => {
    await open();
    await approve(['Continue with Anchor'], 'The node refused the transaction');
    await close();
    await approve([], 'There are not enough resources');
    expect(await page.getByText('You closed the request').count()).to.equal(0);
  });

  it('finishes after a powerup', async () => {
    await open();
    await approve(['Buy resources'], 'Approved');
    await sees(dialog(), 'The purchase is done.');
    expect(anchor.asked.map(({ actions }) => String(actions[0].name))).to.deep.equal(['powerup', 'approve']);
    expect(await signer.hasApproved()).to.equal(true);
  });

  it("signs with WebAuth, through a signing request that WebAuth's own library can read", async () => {
    page = await visit(`${site.url}#/proposal/ann/${signer.name}`);
    await page.locator('nav button').click();
    await page.getByLabel('WebAuth app').fill(signer.name);
    await button(page, 'Use WebAuth').click();
    await sees(page, `${signer.level}, with WebAuth`);
    await page.reload();
    await approve(['Ask the provider'], `Sign as ${signer.level} in WebAuth`);
    await expectAccessible(page);
    const link = await page.getByRole('link', { name: 'Open WebAuth' }).getAttribute('href');
    expect(link).to.match(/^proton:[\w-]+$/);
    await anchor.scan(link, signer.level, setting.key);
    await sees(dialog(), 'Approved');
    expect(await signer.hasApproved()).to.equal(true);
  });

  it('shows a user who signs elsewhere on XPR a signing request for each wallet, and the missing resources', async () => {
    const chain_id = '384da888112027f0321850a169f737c33e53b388aad48b5adace4bab97f437e0';
    const provider = edited(setting.bed.producer.provider, async (name, _, ask) =>
      name === 'get_info' ? answerOf({ ...(await ask()).json, chain_id }) : undefined,
    );
    others.push(await serve({ provider }));
    site.stop();
    site = await serveSite(others.at(-1).url, '--chain', 'xpr');
    page = await visit(`${site.url}#/proposal/ann/${signer.name}`);
    await page.locator('nav button').click();
    await page.getByLabel('Or sign elsewhere').fill(signer.name);
    await button(page, 'Use this permission').click();
    await approve([], 'is short of CPU');
    const links = await dialog()
      .getByRole('link')
      .evaluateAll((all) => all.map(({ href }) => href.split(':')[0]));
    expect(links).to.deep.equal(['proton', 'esr']);
  });

  it('sets up a multisig that is short of CPU, and names the Anchor setting that an updateauth needs', async () => {
    const { name } = signer;
    page = await visit(`${site.url}#/setup/${name}`);
    for (const [i, account] of ['ann', 'sponsor'].entries()) {
      await field(page, `New signer ${i + 1}`).fill(account);
    }
    async function send() {
      await button(page, 'Review this step').click();
      await page.locator('.acknowledge input').check();
      await button(page, 'Sign and send').click();
      await sees(dialog(), 'Allow dangerous transactions in URI signer');
    }
    await page.locator('nav button').click();
    await page.getByLabel('Or sign elsewhere').fill(`${name}@owner`);
    await button(page, 'Use this permission').click();
    await send();
    await close();
    await connect(page, anchor, `${name}@active`);
    await send();
    expect(anchor.asked).to.deep.equal([]);
    await button(page, 'Continue with Anchor').click();
    await button(page, 'Buy resources').waitFor();
    expect(await dialog().textContent()).to.not.include('Let another account pay');
    await button(page, 'Buy resources').click();
    await sees(dialog(), 'The permission was changed.');
  });
});
