// Builds dist/: the library with tsc, and the command and the page as bundles. A part whose inputs have not changed is left alone.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, ROOT } from '../harness/paths.js';

const INPUTS = ['src', 'scripts', 'harness/paths.ts', 'package.json', 'package-lock.json', 'tsconfig.json'];

const PARTS: Record<string, (folder: string) => Promise<unknown> | unknown> = {
  lib: () =>
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'src'], {
      cwd: ROOT,
      stdio: 'inherit',
    }),
  cli: async (folder) => (await import('./bundle-command.js')).bundleCommand(folder),
  // The hash goes to standard error, so that it does not mix with the output of the script that runs next.
  web: async (folder) => console.error(await (await import('./bundle-page.js')).bundlePage(folder)),
};

function filesOf(path: string): string[] {
  if (!existsSync(path)) return [];
  if (statSync(path).isFile()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesOf(join(path, name)));
}

/** Hashes the output as well as the inputs, so that a deleted or edited output is built again. */
function fingerprint(folder: string): string {
  const hash = createHash('sha256');
  for (const path of [...INPUTS.map((input) => join(ROOT, input)), folder].flatMap(filesOf)) {
    hash.update(`${path}\0`).update(readFileSync(path));
  }
  return hash.digest('hex');
}

const named = process.argv.slice(2);
for (const [part, build] of Object.entries(PARTS)) {
  const [folder, stamp] = [join(ROOT, 'dist', part), join(CACHE, `dist-${part}.sha256`)];
  if (named.length > 0 && !named.includes(part)) continue;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(folder)) continue;
  rmSync(folder, { recursive: true, force: true });
  await build(folder);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(stamp, fingerprint(folder));
}
