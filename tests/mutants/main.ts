// npm run test:mutants -- [TEXT…]: builds each mutant whose name contains one of the texts, and runs the tests against it.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { transform } from 'esbuild';
import { run } from '../../harness/process.js';
import { scratchFolder } from '../../harness/scratch.js';
import { compile } from '../../harness/compile.js';
import { ROOT } from '../../harness/paths.js';
import { deriveMutants } from './derive.js';
import { EQUIVALENT } from './equivalent.js';

// The quick suite runs first. The slow suites run only for mutants that survive it.
const CONTRACT_STAGES = [['tests/contract'], ['tests/model', 'tests/fuzz/contract.test.ts']];
const RULE_STAGES = [
  ['tests/review/wording.test.ts', 'tests/review/other-proposals.test.ts'],
  ['tests/review', '--ignore', 'tests/review/random/**'],
  ['tests/client/review.test.ts', 'tests/review/random'],
];
const ENTRY = 'assembly/index.ts';

const stagesOf = ({ isRule }) => (isRule ? RULE_STAGES : CONTRACT_STAGES);

/** Returns the environment variables that make the tests use this source, or undefined if it does not compile. */
async function build({ path, source, isRule }) {
  const output = join(scratchFolder(), 'mutant');
  if (isRule) {
    writeFileSync(output, (await transform(source, { loader: 'ts' })).code);
    return { MUTANT_PATH: path, MUTANT_SOURCE: output, NODE_OPTIONS: '--import ./tests/mutants/swap.js' };
  }
  // The compiler itself rejects a mutant that has lost a null check.
  const wasm = await compile(ENTRY, new Map([[path, source]])).catch((error) => {
    if (!/ERROR TS2322: .*\| null'|ERROR TS2531/.test(error.message)) throw error;
  });
  if (wasm) writeFileSync(output, wasm);
  return wasm && { MSIG_WASM: output };
}

function runStage(env, specs, timeout) {
  const args = ['node_modules/mocha/bin/mocha.js', '--bail', '--reporter', 'dot', ...specs];
  return run(process.execPath, args, { cwd: ROOT, env: { ...process.env, CHAIN: '', ...env }, timeout });
}

/** Checks that the tests pass on the unchanged source, and returns how long a mutant may take at each stage. */
async function timeLimits(mutants) {
  const limits = new Map();
  for (const mutant of mutants) {
    if (limits.has(stagesOf(mutant)[0])) continue;
    const env = await build({ ...mutant, source: readFileSync(mutant.path, 'utf8') });
    for (const specs of stagesOf(mutant)) {
      const start = Date.now();
      const { status, stdout, stderr } = await runStage(env, specs, 0);
      if (status !== 0) throw new Error(`The tests fail without any mutation:\n${stdout}${stderr}`);
      limits.set(specs, 5 * (Date.now() - start) + 10_000);
    }
  }
  return limits;
}

async function judge(mutant, limits) {
  const { name } = mutant;
  const env = await build(mutant);
  if (!env) return 'rejected';
  for (const specs of stagesOf(mutant)) {
    const { status, stdout, stderr } = await runStage(env, specs, limits.get(specs));
    if (status === null) return 'hung';
    if (/\d+ failing/.test(stdout)) return 'killed';
    if (status !== 0) throw new Error(`The tests did not run for ${name}:\n${stdout}${stderr}`);
  }
  return name in EQUIVALENT ? 'equivalent' : 'survived';
}

const filters = process.argv.slice(2);
const all = deriveMutants();
const mutants = all.filter(({ name }) => filters.length === 0 || filters.some((text) => name.includes(text)));
const limits = await timeLimits(mutants);
const counts = { killed: 0, hung: 0, rejected: 0, equivalent: 0, survived: 0 };
const stale = Object.keys(EQUIVALENT).filter((name) => !all.some((mutant) => mutant.name === name));
const queue = mutants.values();

await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    for (const mutant of queue) {
      const verdict = await judge(mutant, limits);
      counts[verdict]++;
      if (verdict !== 'equivalent' && mutant.name in EQUIVALENT) stale.push(mutant.name);
      console.log(
        `${verdict.padEnd(11)}${mutant.name}${verdict === 'equivalent' ? `\n           ${EQUIVALENT[mutant.name]}` : ''}`,
      );
    }
  }),
);

for (const name of stale) console.log(`Listed as equivalent, but gone or killed: ${name}`);
const { killed, hung, rejected, equivalent, survived } = counts;
console.log(
  `${mutants.length} mutants: ${killed + hung + rejected} killed (${hung} by hanging, ${rejected} by the compiler), ${equivalent} equivalent, ${survived} survived`,
);
process.exitCode = survived > 0 || stale.length > 0 || mutants.length === 0 ? 1 : 0;
