// npm run screenshots -- [FOLDER]: makes the manual's pictures. With FOLDER, it also saves every view there, narrow and wide.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { DEMO_ROUTES, launchBrowser, settled, startWeb } from '../harness/browser.js';
import { ROOT } from '../harness/paths.js';

const [folder] = process.argv.slice(2);
const [browser, site] = await Promise.all([launchBrowser(), startWeb('--demo')]);

async function shoot(
  route: string,
  width: number,
  colorScheme: 'light' | 'dark',
  height?: number,
  prepare?: (page: Page) => Promise<void>,
): Promise<Buffer> {
  const page = await browser.newPage({ viewport: { width, height: height ?? 800 }, colorScheme });
  await page.goto(`${site.url}#/${route}`);
  await settled(page);
  await prepare?.(page);
  const picture = await page.screenshot({ fullPage: height === undefined });
  await page.close();
  return picture;
}

/** Three views side by side. */
async function readmePicture(): Promise<Buffer> {
  const views = [
    await shoot('account/multisig', 860, 'light', 1180),
    await shoot('ledger/multisig', 860, 'light', 1180),
    await shoot('proposal/alice/expenses', 400, 'dark', 1180),
  ];
  const page = await browser.newPage({ viewport: { width: 2168, height: 1204 } });
  const images = views.map(
    (view) => `<img style="border-radius:10px" src="data:image/png;base64,${view.toString('base64')}">`,
  );
  await page.setContent(
    `<body style="margin:12px;display:flex;gap:12px;background:#b9c4cc">${images.join('')}`,
  );
  return page.screenshot();
}

async function addPayment(page: Page): Promise<void> {
  const fields = { To: 'fund', Quantity: '120 SYS', 'Memo (optional)': 'Invoice 0311' };
  for (const [label, text] of Object.entries(fields)) {
    await page.getByLabel(label, { exact: true }).fill(text);
  }
  await page.getByRole('button', { name: 'Add to the proposal' }).click();
  await settled(page);
  await page.evaluate('scrollTo(0, 0)');
}

async function showTimeline(page: Page): Promise<void> {
  await page.getByRole('heading', { name: 'Approvals' }).evaluate((heading) => heading.scrollIntoView());
  await page.evaluate('scrollBy(0, 64)');
}

const GUIDE_PICTURES: [name: string, route: string, height: number, prepare?: typeof addPayment][] = [
  ['treasury', 'account/multisig', 1050],
  ['setup', 'setup/fund', 790],
  ['payment', 'new/multisig/transfer', 900, addPayment],
  ['review', 'proposal/alice/expenses', 1000],
  ['members', 'new/multisig/members', 860],
  ['time-lock', 'proposal/alice/reserve', 560, showTimeline],
  ['upgrade', 'proposal/alice/upgrade', 1200],
  ['ledger', 'ledger/multisig', 900],
];

const save = (name: string, picture: Buffer) => writeFileSync(join(ROOT, `docs/images/${name}.png`), picture);

save('overview', await readmePicture());
for (const [name, route, height, prepare] of GUIDE_PICTURES) {
  save(name, await shoot(route, 900, 'light', height, prepare));
}
if (folder) {
  mkdirSync(folder, { recursive: true });
  for (const route of DEMO_ROUTES) {
    const stem = join(folder, route.replaceAll('/', '-') || 'home');
    writeFileSync(`${stem}-wide.png`, await shoot(route, 1200, 'light'));
    writeFileSync(`${stem}-narrow.png`, await shoot(route, 360, 'dark'));
  }
}
await browser.close();
site.stop();
