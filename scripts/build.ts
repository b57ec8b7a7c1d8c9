// Writes build/cyber.msig/. With --check it writes nothing, and fails if the committed files differ.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MSIG_ABI } from '../src/proposals/msig-abi.js';
import { compile } from './compile.js';
import { ROOT } from './paths.js';

// The template format requires an icon with its hash. This is the one that wallets know for multisig.
const ICON =
  'https://raw.githubusercontent.com/AntelopeIO/reference-contracts/main/contracts/icons/multisig.png' +
  '#4fb41d3cf02d0dd2d35a29308e93c2d826ec770d6bb520db668f530764be7153';

// Wallets render a template's values as markup, so no template may quote free text such as a description.
function ricardianContract(action: string): string {
  const text = readFileSync(join(ROOT, 'assembly/ricardian', `${action}.md`), 'utf8');
  return text.replace('\n---\n', `\nicon: ${ICON}\n---\n`).trimEnd();
}

function abiFile(): Uint8Array {
  const actions = MSIG_ABI.actions.map((action) => ({
    ...action,
    ricardian_contract: ricardianContract(String(action.name)),
  }));
  return Buffer.from(`${JSON.stringify({ ...MSIG_ABI.toJSON(), actions }, null, 2)}\n`);
}

const folder = join(ROOT, 'build/cyber.msig');
const files = { 'cyber.msig.wasm': await compile('assembly/index.ts'), 'cyber.msig.abi': abiFile() };

for (const [name, contents] of Object.entries(files)) {
  const path = join(folder, name);
  if (!process.argv.includes('--check')) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, contents);
  } else if (!existsSync(path) || !readFileSync(path).equals(contents)) {
    console.error(
      `build/cyber.msig/${name} is not what the source builds. Run \`npm run build\` and commit it.`,
    );
    process.exitCode = 1;
  }
  console.log(`${createHash('sha256').update(contents).digest('hex')}  ${name} (${contents.length} bytes)`);
}
