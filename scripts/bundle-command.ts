// Bundles the command so that it needs no other package. Each subcommand and the emulator are separate chunks.
import { chmodSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { BuildOptions, Plugin } from 'esbuild';
import { notices } from './notices.js';
import { ROOT } from '../harness/paths.js';

const TOKEN = 'node_modules/proton-tsc/external/eosio.token/eosio.token';

// WharfKit imports these at start-up, but needs them only to sign or compress. Each stand-in loads the real one on first use.
const ON_DEMAND: Record<string, string> = {
  elliptic: 'export function ec(curve) { return new (load().ec)(curve); }',
  pako: 'export default { inflate: (data) => load().inflate(data), deflate: (data) => load().deflate(data) };',
};

const standIns: Plugin = {
  name: 'on demand',
  setup(bundler) {
    bundler.onResolve({ filter: /^(elliptic|pako)$/ }, ({ path, importer }) =>
      /@wharfkit.antelope/.test(importer) ? { path, namespace: 'stand-in' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: `const load = () => require('./${path}.cjs'); ${ON_DEMAND[path]}`,
    }));
  },
};

export async function bundleCommand(outdir: string): Promise<void> {
  // The bundle is not minified, so that users can read what they have installed.
  const common = {
    absWorkingDir: ROOT,
    outdir,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    metafile: true,
    logLevel: 'error',
  } satisfies BuildOptions;
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: ['src/cli/main.ts'],
      format: 'esm',
      splitting: true,
      external: ['*.cjs'],
      plugins: [standIns],
      banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
    }),
    build({
      ...common,
      entryPoints: Object.keys(ON_DEMAND).map((name) => ({ in: name, out: name })),
      outExtension: { '.js': '.cjs' },
    }),
  ]);
  chmodSync(join(outdir, 'main.js'), 0o755);

  // The demo's token is copied, so that users need not install proton-tsc and its compiler.
  const copied = [`${TOKEN}.wasm`, `${TOKEN}.abi`];
  for (const path of copied) cpSync(join(ROOT, path), join(outdir, path.slice(path.lastIndexOf('/'))));
  const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync(join(outdir, 'NOTICES.txt'), notices([...bundled, ...copied]));
}
