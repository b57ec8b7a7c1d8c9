// npm run screenshots -- [FOLDER]: makes the README's picture, and in FOLDER one of every page, narrow and wide.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEMO_ROUTES, launchBrowser, settled, startWeb } from '../harness/browser.js';
import { ROOT } from '../harness/paths.js';

const [folder] = process.argv.slice(2);
const [browser, site] = await Promise.all([launchBrowser(), startWeb('--demo')]);

async function shoot(
  route: string,
  width: number,
  colorScheme: 'light' | 'dark',
  height?: number,
): Promise<Buffer> {
  const page = await browser.newPage({ viewport: { width, height: height ?? 800 }, colorScheme });
  await page.goto(`${site.url}#/${route}`);
  await settled(page);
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

writeFileSync(join(ROOT, 'docs/images/overview.png'), await readmePicture());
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
