import { once } from 'node:events';
import { createServer } from 'node:http';
import axe from 'axe-core';
import { expect } from 'chai';
import { launchBrowser, settled } from '../../harness/browser.js';

/** Opens pages for a suite. A test fails if a page contacts a host outside `allowed()`, or breaks its security policy. */
export function useBrowser(allowed) {
  let browser;
  const [contexts, requests, faults] = [[], [], []];
  before(async () => (browser = await launchBrowser()));
  after(() => browser?.close());
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    const origins = allowed().map((url) => new URL(url).host);
    expect(
      requests
        .splice(0)
        .filter((url) => !/^(file|data|blob|esr|proton):/.test(url) && !origins.includes(new URL(url).host)),
    ).to.deep.equal([]);
    expect(faults.splice(0)).to.deep.equal([]);
  });

  return async function visit(url, options = {}) {
    const context = await browser.newContext(options);
    contexts.push(context);
    context.setDefaultTimeout(30_000);
    context.on('request', (request) => requests.push(request.url()));
    // Headless Chromium ignores every click after a navigation to a wallet's link.
    await context.addInitScript(
      "navigation.addEventListener('navigate', (event) => event.destination.url.startsWith('esr:') && event.preventDefault())",
    );
    const page = await context.newPage();
    page.on('websocket', (socket) => requests.push(socket.url()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    await page.goto(url);
    await settled(page);
    return page;
  };
}

/** A server that answers each request with the HTML that `answer` gives. */
export async function hosting(answer) {
  const server = createServer(async (request, response) =>
    response.setHeader('content-type', 'text/html').end(await answer(request)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });

export const field = (page, label) => page.getByLabel(label, { exact: true });

export const sees = (page, text) => page.getByText(text).first().waitFor();

/** Clicks a button, waits until the dialog shows `outcome`, and closes the dialog. */
export async function press(page, name, outcome) {
  await button(page, name).click();
  await sees(page.getByRole('dialog'), outcome);
  await button(page, 'Close').click();
}

export async function connect(page, anchor, level) {
  await page.locator('nav button').click();
  await button(page, 'Anchor').click();
  await page.getByRole('img', { name: 'QR code' }).waitFor();
  await anchor.login(await page.getByRole('link', { name: 'Launch Anchor' }).getAttribute('href'), level);
  await sees(page, `${level}, with Anchor`);
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run({ preload: false })');
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  expect(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    page.url(),
  ).to.deep.equal([]);
  expect(
    await page.evaluate('document.documentElement.scrollWidth <= innerWidth'),
    `${page.url()} fits`,
  ).to.equal(true);
}
