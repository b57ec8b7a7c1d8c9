// Starts Chromium, and the command that serves the page to it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import type { Browser, Page } from 'playwright-core';
import { cleanEnv, COMMAND } from './cli.js';

/** Every kind of page, on the demo's chain. */
export const DEMO_ROUTES = [
  '',
  'inbox/bob',
  ...['account', 'ledger', 'history'].map((page) => `${page}/multisig`),
  'setup/fund',
  'new',
  'new/multisig/members',
  'settings',
  ...['rent', 'payroll', 'upgrade', 'reserve', 'interest', 'expenses', 'audit', 'deposit'].map(
    (name) => `proposal/alice/${name}`,
  ),
];

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  const path = process.env.CHROMIUM ?? found;
  if (!path) throw new Error('There is no Chromium on the path. Install it, or name it in CHROMIUM.');
  return path;
}

/** The browser cannot resolve host names, so none of its requests can leave this machine. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

export async function startWeb(...args: string[]): Promise<{ url: string; stop(): void }> {
  const child = spawn(process.execPath, [COMMAND, 'web', '--port', '0', ...args], {
    env: cleanEnv(),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const stop = () => {
    process.off('exit', stop);
    child.kill();
  };
  process.once('exit', stop);
  const ended = once(child, 'exit').then(() => ['']);
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), ended]);
  if (!url) throw new Error('The command ended before it served the page.');
  return { url, stop };
}

/** Waits until the view is drawn and has shown no progress bar for a moment. */
export async function settled(page: Page): Promise<void> {
  await page.waitForSelector('h1');
  do {
    await page.locator('progress').first().waitFor({ state: 'detached' });
    await page.waitForTimeout(150);
  } while ((await page.locator('progress').count()) > 0);
}
