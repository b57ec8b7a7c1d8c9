// npm run screenshots -- [FOLDER]: makes the README's picture, and in FOLDER one of every page, narrow and wide.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, settled, startWeb } from '../harness/browser.js';
import { ROOT } from './paths.js';

const PAGES = [
  '',
  'inbox/bob',
  'account/multisig',
  'ledger/multisig',
  'history/multisig',
  'setup/fund',
  'new',
  'new/multisig/members',
  'settings',
  ...['rent', 'payroll', 'upgrade', 'reserve', 'interest', 'expenses', 'audit', 'deposit'].map(
    (name) => `proposal/alice/${name}`,
  ),
];

const [folder] = process.argv.slice(2);
const [browser, site] = await Promise.all([launchBrowser(), startWeb('--demo')]);

async function shoot(
  route: string,
  path: string,
  width: number,
  colorScheme: 'light' | 'dark',
  height?: number,
): Promise<void> {
  const page = await browser.newPage({ viewport: { width, height: height ?? 800 }, colorScheme });
  await page.goto(`${site.url}#/${route}`);
  await page.waitForSelector('h1');
  await settled(page);
  await page.screenshot({ path, fullPage: height === undefined });
  await page.close();
}

await shoot('proposal/alice/expenses', join(ROOT, 'docs/review.png'), 920, 'light', 1010);
if (folder) {
  mkdirSync(folder, { recursive: true });
  for (const route of PAGES) {
    const stem = join(folder, route.replaceAll('/', '-') || 'home');
    await shoot(route, `${stem}-wide.png`, 1200, 'light');
    await shoot(route, `${stem}-narrow.png`, 360, 'dark');
  }
}
await browser.close();
site.stop();
