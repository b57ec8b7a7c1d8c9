// Measures how long the page takes to show a large proposal, and the longest time for which it does not respond.
import { DEMO_ROUTES, launchBrowser, settled, startWeb } from '../harness/browser.js';
import { padWasm, TOKEN } from '../harness/contracts.js';
import type { NodeChain } from '../harness/node/node-chain.js';
import { letters, World } from '../harness/world.js';
import { setCode } from '../src/antelope/builders.js';
import { printTable, ratio } from './report.js';

// This is long enough for the page to poll the proposal again.
const WATCHED_MS = 15_000;
const RECORDER = `
  window.longest = 0;
  new PerformanceObserver((list) => list.getEntries().forEach(({ duration }) => (longest = Math.max(longest, duration)))).observe({ type: 'longtask' });`;

// The time is taken inside the page, because waiting from outside would add the pauses between polls.
const LAST_CHANGE = `new MutationObserver(() => (window.lastChange = performance.now())).observe(document, { childList: true, subtree: true });`;

/** Times each of the demo's addresses in a new browser context, from opening it until its last part is drawn. */
async function benchDemo(): Promise<void> {
  const [browser, site] = await Promise.all([launchBrowser(), startWeb('--demo')]);
  const rows: [string, number][] = [];
  for (const route of DEMO_ROUTES) {
    const page = await browser.newPage();
    await page.addInitScript(LAST_CHANGE);
    await page.goto(`${site.url}#/${route}`);
    await settled(page);
    rows.push([`#/${route}`, await page.evaluate<number>('lastChange')]);
    await page.close();
  }
  await browser.close();
  site.stop();
  const base = rows.find(([route]) => route === '#/settings')?.[1] ?? 0;
  printTable(
    "The demo's pages",
    ['page', 'complete after, ms', '÷ settings'],
    rows.map(([route, time]) => [route, time, ratio(time, base)]),
  );
}

export async function benchPage(chain: NodeChain): Promise<void> {
  await benchDemo();
  const world = await World.create(chain);
  const loads = {
    'one payment': [world.transfer()],
    '500 payments': Array.from({ length: 500 }, (_, i) => world.transfer((i + 1) / 10_000)),
    '450 KB of code': [setCode(world.multisig, padWasm(TOKEN.wasm, 450 * 1024))],
  };
  const [browser, site] = await Promise.all([
    launchBrowser(),
    startWeb('--url', chain.url, '--contract', world.contract),
  ]);
  const rows: [string, number, number][] = [];
  for (const [title, actions] of Object.entries(loads)) {
    const { key } = await world.propose({ name: letters(rows.length), actions });
    const page = await browser.newPage();
    await page.goto(site.url);
    await settled(page);
    await page.evaluate(RECORDER);
    const start = performance.now();
    await page.goto(`${site.url}#/proposal/${key.proposer}/${key.proposal_name}`);
    await page.waitForSelector('.verdict');
    const shown = performance.now() - start;
    await page.waitForTimeout(WATCHED_MS);
    rows.push([title, shown, await page.evaluate<number>('longest')]);
    await page.close();
  }
  await browser.close();
  site.stop();
  const [[, base = 0] = []] = rows;
  printTable(
    'The page',
    ['proposal', 'shown after, ms', '÷ one payment', 'longest pause, ms'],
    rows.map(([title, shown, pause]) => [title, shown, ratio(shown, base), pause || 'under 50']),
  );
}
