// npm run test:mutants -- [TEXT…]: builds each mutant whose name holds one of the texts, and runs the tests against it.
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { run } from '../../harness/process.js';
import { scratchFolder } from '../../harness/scratch.js';
import { compile } from '../../scripts/compile.js';
import { ROOT } from '../../scripts/paths.js';
import { deriveMutants } from './derive.js';
import { EQUIVALENT } from './equivalent.js';

// The quick suite first. Only what survives it meets the slow ones.
const STAGES = [['tests/contract'], ['tests/model', 'tests/fuzz/contract.test.ts']];
const ENTRY = 'assembly/index.ts';

function runStage(wasm, specs, timeout) {
  const path = join(scratchFolder(), 'mutant.wasm');
  writeFileSync(path, wasm);
  const args = ['node_modules/mocha/bin/mocha.js', '--bail', '--reporter', 'dot', ...specs];
  return run(process.execPath, args, {
    cwd: ROOT,
    env: { ...process.env, CHAIN: '', MSIG_WASM: path },
    timeout,
  });
}

/** Tests that fail on the contract itself would kill every mutant. Returns how long a mutant may take. */
async function timeLimits() {
  const wasm = await compile(ENTRY);
  const limits = [];
  for (const specs of STAGES) {
    const start = Date.now();
    const { status, stdout, stderr } = await runStage(wasm, specs, 0);
    if (status !== 0) throw new Error(`The tests fail without any mutation:\n${stdout}${stderr}`);
    limits.push(5 * (Date.now() - start) + 10_000);
  }
  return limits;
}

async function judge({ name, path, source }, limits) {
  // Without a null check, the compiler itself refuses what follows.
  const wasm = await compile(ENTRY, new Map([[path, source]])).catch((error) => {
    if (!/ERROR TS2322: .*\| null'|ERROR TS2531/.test(error.message)) throw error;
  });
  if (!wasm) return 'rejected';
  for (const [i, specs] of STAGES.entries()) {
    const { status, stdout, stderr } = await runStage(wasm, specs, limits[i]);
    if (status === null) return 'hung';
    if (/\d+ failing/.test(stdout)) return 'killed';
    if (status !== 0) throw new Error(`The tests did not run for ${name}:\n${stdout}${stderr}`);
  }
  return name in EQUIVALENT ? 'equivalent' : 'survived';
}

const filters = process.argv.slice(2);
const all = deriveMutants();
const mutants = all.filter(({ name }) => filters.length === 0 || filters.some((text) => name.includes(text)));
const limits = await timeLimits();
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
