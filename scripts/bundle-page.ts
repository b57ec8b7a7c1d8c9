// Bundles the page as one HTML file. The lock file pins every input, so the same commit always gives the same bytes.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';
import { notices, withoutRepeats } from './notices.js';
import { ROOT } from '../harness/paths.js';

const sha256 = (text: string, encoding: 'hex' | 'base64'): string =>
  createHash('sha256').update(text).digest(encoding);

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E%3Cpath fill='%231d5f8a' d='M1 3h4v10H1zm5 0h4v10H6z'/%3E%3Cpath fill='%23b9c4cc' d='M11 3h4v10h-4z'/%3E%3C/svg%3E";

function policy(script: string, style: string): string {
  return [
    "default-src 'none'",
    `script-src 'sha256-${sha256(script, 'base64')}'`,
    `style-src 'sha256-${sha256(style, 'base64')}'`,
    'img-src data:',
    // The visitor chooses the node, which must use TLS unless it is on their own machine.
    'connect-src https: wss: http://127.0.0.1:* http://localhost:* ws://127.0.0.1:* ws://localhost:*',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

/** WharfKit and elliptic each have their own copy of bn.js, of 44 kB. The page needs only one, if they are the same. */
function sharedBigNumbers(): Record<string, string> {
  const fromWharfKit = createRequire(createRequire(join(ROOT, 'package.json')).resolve('@wharfkit/antelope'));
  const fromElliptic = createRequire(fromWharfKit.resolve('elliptic'));
  const isSame = fromWharfKit('bn.js/package.json').version === fromElliptic('bn.js/package.json').version;
  return isSame ? { 'bn.js': fromWharfKit.resolve('bn.js') } : {};
}

/** elliptic computes this table of 29 kB by itself if it is missing, which is quick enough for a few signatures. */
const withoutCurveTable: Plugin = {
  name: 'without the curve table',
  setup: (bundler) =>
    bundler.onLoad({ filter: /elliptic[\\/]precomputed[\\/]secp256k1\.js$/ }, () => ({
      contents: 'module.exports = undefined;',
    })),
};

export async function bundlePage(folder: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/web/main.tsx', 'src/web/style.css'],
    outdir: folder,
    bundle: true,
    plugins: [withoutCurveTable],
    alias: sharedBigNumbers(),
    minify: true,
    target: 'es2022',
    legalComments: 'none',
    define: { global: 'globalThis' },
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  const [script, style] = ['.js', '.css'].map(
    (ending) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '',
  ) as [string, string];
  if (/<\/script|<!--/i.test(script)) throw new Error('The script holds text that would end its element.');
  const licences = withoutRepeats(notices(Object.keys(metafile.inputs)));
  const page = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy(script, style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta name="color-scheme" content="light dark">
<title>cyber.msig</title>
<link rel="icon" href="${ICON}">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script>${script}</script>
</body>
</html>
<!--
${licences.replaceAll('--', '- -')}-->
`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'cyber-msig.html'), page);
  return `${sha256(page, 'hex')}  cyber-msig.html (${Buffer.byteLength(page)} bytes)`;
}
