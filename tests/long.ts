// npm run test:long -- [--seed N] [--steps N] [model] [fuzz] [reviews] [node]
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { NodeChain } from '../harness/node/node-chain.js';
import { output } from '../harness/process.js';
import { fuzzFileReader } from './fuzz/capped.js';
import { fuzzContract } from './fuzz/contract.js';
import { explore } from './model/play.js';
import { replayOnNode } from './model/replay.js';
import { checkRandomReviews } from './review/random/check.js';
import { EmulatedChain } from './support/emulated-chain.js';
import { Tally } from './support/tally.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: String(Date.now() % 10_000) },
    steps: { type: 'string', default: '1000000' },
    worker: { type: 'boolean' },
  },
});
const [seed, steps] = [values.seed, values.steps].map(Number);
if (![seed, steps].every((value) => Number.isSafeInteger(value) && value >= 0)) {
  console.error('--seed and --steps take whole numbers.');
  process.exit(2);
}

async function exploreOnEveryCore() {
  const cores = availableParallelism();
  const workers = Array.from({ length: cores }, (_, i) => {
    const args = ['--worker', '--seed', String(seed + i), '--steps', String(Math.ceil(steps / cores))];
    return output(process.execPath, ['--import', 'tsx', fileURLToPath(import.meta.url), ...args], {
      timeout: 0,
    });
  });
  return new Tally(...(await Promise.all(workers)).map((text) => JSON.parse(text)));
}

const PARTS = {
  async model() {
    console.log(`\nThe model against the wasm, on the emulator\n${await exploreOnEveryCore()}`);
  },
  async fuzz() {
    const [files, data] = await Promise.all([
      fuzzFileReader(seed, Math.ceil(steps / 5)),
      fuzzContract(seed, Math.ceil(steps / 10)),
    ]);
    console.log(`\nFuzzed action data\n${data}\n\nFuzzed files\n${files}`);
  },
  async reviews() {
    for (const [title, start, count] of [
      ['the emulator', async () => new EmulatedChain(), steps / 200],
      ['a real node', () => NodeChain.start(), steps / 1000],
    ]) {
      const chain = await start();
      const { tally, reviewed } = await checkRandomReviews(chain, seed, count).finally(() => chain.stop?.());
      console.log(`\n${reviewed} reviews checked against ${title}\n${tally}`);
    }
  },
  async node() {
    const { tally, overtaken } = await replayOnNode(seed, Math.ceil(steps / 1000));
    console.log(
      `\nThe model against the wasm, on a real node (${overtaken} sequences ended early)\n${tally}`,
    );
  },
};

if (values.worker) {
  console.log(JSON.stringify((await explore(seed, steps)).counts));
} else if (positionals.every((part) => Object.hasOwn(PARTS, part))) {
  console.log(`Seed ${seed}`);
  for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[part]();
} else {
  console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exitCode = 2;
}
