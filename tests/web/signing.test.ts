import { ABI, PrivateKey, Serializer } from '@wharfkit/antelope';
import { expect } from 'chai';
import { startWeb } from '../../harness/browser.js';
import { cleanEnv } from '../../harness/cli.js';
import { TOKEN } from '../../harness/contracts.js';
import { output } from '../../harness/process.js';
import { serve } from '../../harness/server.js';
import { World } from '../../harness/world.js';
import { authority, newAccount, rawAction, updateAuth } from '../../src/antelope/builders.js';
import { clientOf } from '../support/client.js';
import { pathWithCommand } from '../support/manual.js';
import { FIRST_RELEASE } from '../support/released.js';
import { chain } from '../support/suite.js';
import { behindTimeLock } from '../support/time-lock.js';
import { startAnchor } from './anchor.js';
import { button, connect, expectAccessible, press, sees, useBrowser } from './visit.js';

// The trace API is read block by block, back to the start of the suite's chain.
const WHOLE_HISTORY_MS = 120_000;

describe('the page, with a real node and an Anchor wallet', function () {
  this.timeout(180_000);
  let world, anchor, gate, site;
  let isDown = false;
  const visit = useBrowser(() => [site.url, anchor.url]);

  beforeEach(async () => {
    [world, anchor, isDown] = [await World.create(chain), await startAnchor(chain), false];
    // Like the node itself, it sends no CORS headers.
    gate = await serve(chain, ({ response }) => isDown && Boolean(response.destroy()));
    site = await startWeb('--url', gate.url, '--contract', world.contract, '--anchor-relay', anchor.url);
  });
  afterEach(() => [site.stop, anchor.stop, gate.close].forEach((stop) => stop()));

  async function openAs(level, { key }, query = '') {
    const page = await visit(`${site.url}#/proposal/${key.proposer}/${key.proposal_name}${query}`);
    await connect(page, anchor, level);
    return page;
  }

  it("tells a time lock's guardian how to stop a proposal", async () => {
    const { proposal, advice } = await behindTimeLock(world, [
      `${world.alice}@active`,
      `${world.bob}@active`,
    ]);
    const page = await openAs(`${world.dave}@active`, proposal);
    await sees(page, advice);
    expect(await page.locator('.decision').textContent()).to.not.include('Connect as a requested permission');
  });

  it('takes a payroll from a dropped spreadsheet to exec', async () => {
    const page = await visit(`${site.url}#/new`);
    await connect(page, anchor, `${world.alice}@active`);
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'march.csv'));
      return transfer;
    }, `To;Quantity;Memo\n${world.fund};12,5 SYS;März\n${world.dave};3 SYS;\n`);
    await page.dispatchEvent('.drop', 'drop', { dataTransfer });
    await sees(page, 'Selected: march.csv');
    await page.getByLabel('From', { exact: true }).fill(world.multisig);
    await page.getByLabel('Token contract').fill(world.token);
    await button(page, 'Add to the proposal').click();
    await sees(page, 'pays 15.5000 SYS (token contract');
    await page.getByLabel('Name', { exact: true }).fill('march');
    await button(page, 'Review').click();
    await sees(page, '84.5000 SYS');
    await expectAccessible(page);
    await press(page, 'Propose', 'Proposed march.');
    const link = await page.locator('.copyable code').textContent();
    const { hash } = await clientOf(world).client.review({ proposer: world.alice, proposal_name: 'march' });
    expect(link).to.equal(`${site.url}#/proposal/${world.alice}/march?hash=${hash}`);

    await page.goto(link);
    for (const level of world.signers.slice(1)) {
      await connect(page, anchor, level);
      await press(page, 'Approve', 'Approved march.');
      expect(anchor.asked.at(-1).actions[0].data.hexString.endsWith(hash)).to.equal(true);
    }
    // The wallet session survives a reload.
    await page.reload();
    await press(page, 'Execute', /Executed march/);
    await sees(page, 'This proposal was executed.');
    expect([await world.balance(), await world.balance(world.dave), anchor.asked.length]).to.deep.equal([
      12.5, 3, 4,
    ]);
  });

  it('simulates once, and again on a change, on request and before signing', async () => {
    const proposal = await world.propose();
    const page = await openAs(world.signers[1], proposal);
    const seen = (name) => gate.seen.filter((each) => each === name).length;
    const polls = seen('get_consensus_parameters');
    while (seen('get_consensus_parameters') < polls + 2) await page.waitForTimeout(250);
    expect(seen('compute_transaction')).to.equal(1);

    await proposal.approve(world.signers[0]);
    await page.getByText('approved', { exact: true }).first().waitFor();
    expect(seen('compute_transaction')).to.equal(2);

    const spend = (amount) =>
      world.push(rawAction(world.token, 'transfer', `${world.multisig}@owner`, world.transfer(amount).data));
    await spend(5);
    await button(page, 'Simulate again').click();
    await sees(page, '85.0000 SYS');
    expect(seen('compute_transaction')).to.equal(3);

    // The payment now takes more than half of what is left, which the signer has not read.
    await spend(80);
    await press(page, 'Approve', 'The result has changed');
    await sees(page, 'pays out 10.0000 SYS, which is more than half of its balance of 15.0000 SYS');
    expect(anchor.asked).to.deep.equal([]);
    await press(page, 'Approve', 'Approved');
  });

  it('declines, withdraws, invalidates and cancels', async () => {
    const level = `${world.alice}@active`;
    const proposal = await world.propose({ requested: [...world.signers, level] });
    const page = await openAs(level, proposal);
    await page.getByLabel('Reason').fill('Not yet');
    await press(page, 'Decline', 'Declined');
    await sees(page, 'declined or withdrew an approval');
    await press(page, 'Approve', 'Approved');
    await press(page, 'Withdraw approval', 'Withdrew');
    expect((await proposal.approvals()).provided).to.deep.equal([]);
    await page.getByText('If your key was stolen').click();
    await press(page, 'Invalidate all approvals', 'Invalidated all earlier approvals');
    await press(page, 'Cancel proposal', 'Cancelled');
    expect([
      await proposal.exists(),
      anchor.asked.map(({ actions }) => String(actions[0].name)),
    ]).to.deep.equal([false, ['unapprove', 'approve', 'unapprove', 'invalidate', 'cancel']]);
  });

  it("sends nothing if the wallet alters the actions or adds one with the signer's authority, and asks the wallet only once", async () => {
    const [, , carol] = world.signers;
    const proposal = await world.propose();
    const page = await openAs(carol, proposal);
    const [payer, payerKey] = [world.name('payer'), PrivateKey.generate('K1')];
    await world.push(newAccount(payer, payerKey.toPublic()));
    const invalidation = (account) => world.action('invalidate', account, { account });
    for (const [edit, outcome] of [
      [() => [proposal.approveAction(carol)], 'changed the actions'],
      [(actions) => [...actions, invalidation(world.carol)], 'would use your authority'],
      // This is a different account, but the same key controls it.
      [(actions) => [invalidation(world.dave), ...actions], 'would use your authority'],
      [() => undefined, 'did not sign'],
    ]) {
      anchor.edit = edit;
      await press(page, 'Approve', outcome);
    }
    expect([gate.seen.includes('send_transaction'), anchor.asked.length]).to.deep.equal([false, 4]);
    Object.assign(anchor, {
      edit: (actions) => [invalidation(payer), ...actions],
      keys: [chain.key, payerKey],
    });
    await press(page, 'Approve', 'Approved');
    expect((await proposal.approvals()).provided).to.deep.equal([carol]);
  });

  async function restartSite(url, ...flags) {
    site.stop();
    site = await startWeb('--url', url, '--contract', world.contract, '--anchor-relay', anchor.url, ...flags);
  }

  it('allows an approval only if the second node confirmed the review on the screen', async () => {
    const structs = TOKEN.abi.structs.map((each) =>
      each.name === 'transfer'
        ? { ...each, fields: [each.fields[1], each.fields[0], ...each.fields.slice(2)] }
        : each,
    );
    const falseAbi = Buffer.from(
      Serializer.encode({ object: ABI.from({ ...TOKEN.abi, structs }) }).array,
    ).toString('base64');
    let hasLied = false;
    const liar = await serve(chain, async ({ name, params, response, forward }) => {
      if (hasLied || name !== 'get_raw_abi' || params.account_name !== world.token) return false;
      hasLied = true;
      response.end(JSON.stringify({ ...JSON.parse((await forward()).text), abi: falseAbi }));
      return true;
    });
    await restartSite(liar.url, '--cross-check', gate.url);
    const proposal = await world.propose();
    const page = await openAs(world.signers[1], proposal);
    await sees(page, 'The second node has not confirmed this review');
    expect(await button(page, 'Approve').isDisabled()).to.equal(true);
    await button(page, 'Simulate again').click();
    await sees(page, `10.0000 SYS from ${world.multisig} to ${world.fund}`);
    await press(page, 'Approve', 'Approved');
    liar.close();
  });

  it('says that a stock contract only withdraws the approval, and records no reason', async () => {
    world = await World.create(chain, { contract: FIRST_RELEASE });
    await restartSite(gate.url);
    const page = await openAs(world.signers[1], await world.approved());
    await page.getByLabel('Reason').fill('Too much');
    await button(page, 'Decline').click();
    await sees(page.getByRole('dialog'), 'Withdrew the approval');
    await sees(page.getByRole('dialog'), 'cannot record a decline or a reason');
  });

  it('offers no decline where the contract cannot store one', async () => {
    world = await World.create(chain, { contract: FIRST_RELEASE });
    await restartSite(gate.url);
    const page = await openAs(world.signers[1], await world.propose());
    await sees(page, 'cannot record a decline');
    expect(await button(page, 'Decline').count()).to.equal(0);
  });

  it('does not mistake an execution for the cancel that the user was signing elsewhere', async () => {
    const proposal = await world.approved();
    const page = await visit(`${site.url}#/proposal/${world.alice}/sendtofund`);
    await page.locator('nav button').click();
    await page.getByLabel('Or sign elsewhere').fill(world.signers[0]);
    await button(page, 'Use this permission').click();
    await button(page, 'Cancel proposal').click();
    await page.getByRole('img', { name: 'QR code' }).waitFor();
    await proposal.exec();
    await sees(page.locator('.notice.warning'), 'cannot tell whether your transaction ran');
    await page.getByRole('link', { name: `Open the inbox of ${world.alice}` }).waitFor();
  });

  it('disables Approve until the signer has ticked a danger', async () => {
    const proposal = await world.propose({
      actions: [updateAuth(world.multisig, authority(1, [world.dave]), { signer: world.multisig })],
    });
    const page = await openAs(world.signers[1], proposal);
    expect(await button(page, 'Approve').isDisabled()).to.equal(true);
    await page.getByRole('checkbox').check();
    await press(page, 'Approve', 'Approved');
  });

  it('updates the approvals, but warns instead of showing the new proposal when the proposal is replaced', async () => {
    const proposal = await world.propose();
    const page = await openAs(world.signers[1], proposal);
    await proposal.approve(world.signers[0]);
    await sees(page, '1 of 2');
    await world.push(
      proposal.cancelAction(),
      (await world.draft({ actions: [world.transfer(44)] })).proposeAction(),
    );
    await sees(page, 'replaced while you were reading');
    expect([await button(page, 'Approve').count(), await page.getByText('44.0000').count()]).to.deep.equal([
      0, 0,
    ]);
    await button(page, 'Review the new proposal').click();
    await sees(page, '44.0000 SYS');
  });

  it('gives the outcome of the proposal on the screen, and not of a later one with its name', async () => {
    await restartSite(gate.url, '--history-url', chain.url);
    const [large, trivial] = [await world.propose(), await world.draft({ actions: [world.transfer(1)] })];
    const page = await openAs(world.signers[1], large);
    const approvals = world.signers.slice(0, 2).map((level) => trivial.approveAction(level));
    await world.push(large.cancelAction(), trivial.proposeAction(), ...approvals, trivial.execAction());
    const linked = await visit(site.url);
    await linked.goto(`${site.url}#/proposal/${world.alice}/sendtofund?hash=${large.hash}`);
    for (const each of [page, linked]) {
      each.setDefaultTimeout(WHOLE_HISTORY_MS);
      await sees(each, 'The proposal was cancelled by');
      expect(await each.locator('.ending').textContent()).to.not.include('executed');
    }
  });

  it('says that a payment was executed when the same one is proposed again', async () => {
    await restartSite(gate.url, '--history-url', chain.url);
    const proposal = await world.approved();
    const page = await openAs(world.signers[2], proposal);
    await world.push(proposal.execAction(), proposal.proposeAction());
    await sees(page, 'the same transaction was proposed again');
    await sees(page, 'The earlier proposal was executed by');
    expect(await button(page, 'Approve').count()).to.equal(0);
  });

  it('reports an execution that happened between two polls, also after the repeated proposal has ended', async () => {
    await restartSite(gate.url, '--history-url', chain.url);
    const proposal = await world.propose();
    const page = await openAs(world.signers[2], proposal);
    const approvals = world.signers.slice(0, 2).map((level) => proposal.approveAction(level));
    await world.push(...approvals, proposal.execAction(), proposal.proposeAction());
    page.setDefaultTimeout(WHOLE_HISTORY_MS);
    await sees(page, 'The same transaction has already been executed');
    const polls = () => gate.seen.filter((each) => each === 'get_consensus_parameters').length;
    for (const wanted = polls() + 2; polls() < wanted;) await page.waitForTimeout(250);
    await proposal.cancel();
    await sees(page, 'Proposal number 1 was executed');
    await sees(page, 'Proposal number 2 was cancelled');
  });

  it('approves nothing if the proposal is replaced while the wallet is signing', async () => {
    const proposal = await world.propose();
    const page = await openAs(world.signers[1], proposal);
    const other = await world.draft({ actions: [world.transfer(44)] });
    anchor.edit = (actions) => world.push(proposal.cancelAction(), other.proposeAction()).then(() => actions);
    await press(page, 'Approve', 'hash mismatch');
    expect((await other.approvals()).provided).to.deep.equal([]);
  });

  it("offers no approval if the link's hash is different, and lets no link change the node", async () => {
    const page = await openAs(
      world.signers[1],
      await world.propose(),
      `?hash=${'0'.repeat(64)}&url=http://127.0.0.1:1&contract=x`,
    );
    await sees(page, 'This is not the proposal that your link was made for.');
    expect(await button(page, 'Approve').count()).to.equal(0);
    expect(await page.locator('.node').textContent())
      .to.include(world.contract)
      .and.include(gate.url);
  });

  it('says that the node is down, offers nothing meanwhile, and comes back', async () => {
    const page = await openAs(world.signers[1], await world.propose());
    isDown = true;
    await sees(page.getByRole('alert'), `The node at ${gate.url} could not be reached`);
    expect(await button(page, 'Approve').count()).to.equal(0);
    await expectAccessible(page);
    isDown = false;
    await button(page, 'Approve').waitFor();
  });

  it("offers its buttons again after an outage that affected only the request for the signer's permission links", async () => {
    const { key } = await world.propose();
    const page = await visit(`${site.url}#/proposal/${key.proposer}/${key.proposal_name}`);
    await page.route('**/get_account', (route) =>
      route.request().postData().includes(world.dave) ? route.abort() : route.fallback(),
    );
    await connect(page, anchor, `${world.dave}@active`);
    await sees(page.getByRole('alert'), 'could not be reached');
    await page.unroute('**/get_account');
    await page.getByText('Invalidate all approvals').waitFor({ state: 'attached' });
  });

  it("shows a stranger's text as text", async () => {
    const hostile = '<img src=x onerror=alert(1)>\u202e\u200b';
    const proposal = await world.propose({
      description: hostile,
      actions: [world.transfer(1, hostile), rawAction(world.dave, 'x', world.multisig, '00')],
    });
    for (const route of [
      `proposal/${world.alice}/${proposal.fields.name}`,
      `inbox/${world.bob}`,
      `inbox/${hostile}`,
    ]) {
      const page = await visit(`${site.url}#/${route}`);
      const text = await page.locator('main').textContent();
      expect([await page.locator('img').count(), /[\u202e\u200b]/.test(text)]).to.deep.equal([0, false]);
      if (!route.includes('<')) expect(text).to.include(String.raw`<img src=x onerror=alert(1)>\u202e\u200b`);
    }
  });

  it('gives another wallet the signing request, and a command that works', async () => {
    const proposal = await world.propose();
    const page = await visit(`${site.url}#/proposal/${world.alice}/${proposal.fields.name}`);
    await page.locator('nav button').click();
    await page.getByLabel('Or sign elsewhere').fill(world.signers[1]);
    await button(page, 'Use this permission').click();
    await page.getByLabel('Reason').fill("it's $(late)");
    for (const name of ['Decline', 'Decline', 'Approve']) {
      await button(page, name).click();
      await page.getByRole('img', { name: 'QR code' }).waitFor();
      await expectAccessible(page);
      const [request, command] = await page.locator('dialog code').allTextContents();
      expect(request).to.match(/^esr:/);
      await output('sh', ['-c', command], {
        env: cleanEnv({ PATH: pathWithCommand(), CYBER_MSIG_KEY: chain.key.toWif() }),
      });
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    }
    expect((await proposal.approvals()).provided).to.deep.equal([world.signers[1]]);
  });

  it("keeps the dialog for signing elsewhere open when another signer's approval lands", async () => {
    const proposal = await world.propose();
    const page = await visit(`${site.url}#/proposal/${world.alice}/${proposal.fields.name}`);
    await page.locator('nav button').click();
    await page.getByLabel('Or sign elsewhere').fill(world.signers[1]);
    await button(page, 'Use this permission').click();
    await button(page, 'Approve').click();
    await page.getByRole('img', { name: 'QR code' }).waitFor();
    await proposal.approve(world.signers[0]);
    await sees(page, '1 of 2');
    await page.waitForTimeout(3000);
    expect(await page.getByRole('dialog').count()).to.equal(1);
  });
});
