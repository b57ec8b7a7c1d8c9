// Writes build/, and the source files that are derived from a wasm.
// With --check it writes nothing, and fails if the committed files differ.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ABI } from '@wharfkit/antelope';
import { MSIG_ABI } from '../src/msig/abi.js';
import { bundlePage } from './bundle-page.js';
import { compile } from '../harness/compile.js';
import { CACHE, ROOT } from '../harness/paths.js';

// The template format requires an icon with its hash. This is the one that wallets know for multisig.
const ICON =
  'https://raw.githubusercontent.com/AntelopeIO/reference-contracts/main/contracts/icons/multisig.png' +
  '#4fb41d3cf02d0dd2d35a29308e93c2d826ec770d6bb520db668f530764be7153';

// Wallets render a template's values as markup, so no template may quote free text such as a description.
function ricardianContract(action: string): string {
  const text = readFileSync(join(ROOT, 'assembly/ricardian', `${action}.md`), 'utf8');
  return text.replace('\n---\n', `\nicon: ${ICON}\n---\n`).trimEnd();
}

function abiFile(abi: ABI): Uint8Array {
  const actions = abi.actions.map((action) => ({
    ...action,
    ricardian_contract: ricardianContract(String(action.name)),
  }));
  return Buffer.from(`${JSON.stringify({ ...abi.toJSON(), actions }, null, 2)}\n`);
}

/** The drop-in ABI has exactly eosio.msig's tables, because code from `wharfkit generate` misreads a `string$` column. */
function dropInAbi(): ABI {
  const structs = MSIG_ABI.structs.map((each) =>
    each.name === 'proposal'
      ? { ...each, fields: each.fields.filter(({ name }) => name !== 'description') }
      : each,
  );
  const tables = MSIG_ABI.tables.toSorted((a, b) => (String(a.name) < String(b.name) ? -1 : 1));
  return ABI.from({ ...MSIG_ABI.toJSON(), structs, tables });
}

const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** Embeds a wasm in a source file, because the library cannot read files when it runs in a browser. */
function constantFile(name: string, meaning: string, value: string): Uint8Array {
  return Buffer.from(
    `// Written by \`npm run build\`. Do not edit.\n\n/** ${meaning} */\n// prettier-ignore\nexport const ${name}: string = '${value}';\n`,
  );
}

async function wasmFile(name: string, entry: string): Promise<Uint8Array> {
  return constantFile(
    name,
    `The build of ${entry}, as hex.`,
    Buffer.from(await compile(entry)).toString('hex'),
  );
}

const wasm = await compile('assembly/index.ts');
const files = {
  'build/cyber.msig/cyber.msig.wasm': wasm,
  'build/cyber.msig/cyber.msig.abi': abiFile(MSIG_ABI),
  'build/eosio.msig/eosio.msig.wasm': wasm,
  'build/eosio.msig/eosio.msig.abi': abiFile(dropInAbi()),
  'src/msig/code-hash.ts': constantFile('CODE_HASH', 'The SHA-256 of cyber.msig.wasm.', sha256(wasm)),
  'src/simulate/probe-wasm.ts': await wasmFile('PROBE_WASM', 'probe/index.ts'),
  'src/demo/savings-wasm.ts': await wasmFile('SAVINGS_WASM', 'demo-contract/index.ts'),
};

for (const [name, contents] of Object.entries(files)) {
  const path = join(ROOT, name);
  if (!process.argv.includes('--check')) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  } else if (!existsSync(path) || !readFileSync(path).equals(contents)) {
    console.error(`${name} is not what the source builds. Run \`npm run build\` and commit it.`);
    process.exitCode = 1;
  }
  if (name.startsWith('build/')) {
    console.log(`${sha256(contents)}  ${name.replace('build/', '')} (${contents.length} bytes)`);
  }
}

// The page is not committed, so we print its hash for signers to compare with the page that they are served.
console.log(await bundlePage(join(CACHE, 'page')));
