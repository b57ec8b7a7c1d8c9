// npm run test:exhaustive -- [WORLD…] [faults]: searches each world in a process of its own, then plants the faults.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { output } from '../../harness/process.js';
import { ROOT } from '../../harness/paths.js';
import { FAULTS } from './faults.js';
import { search } from './search.js';
import { WORLDS } from './worlds.js';

const steps = (trace) => trace.map((step, i) => `\n    ${i + 1}. ${step}`).join('');
const number = (value) => value.toLocaleString('en');

function searchWorld(name) {
  const wasm = readFileSync(process.env.MSIG_WASM ?? join(ROOT, 'build/cyber.msig/cyber.msig.wasm'));
  const { states, transitions, depth, violation, trace } = search(wasm, WORLDS[name]);
  const verdict = violation ? `VIOLATION: ${violation}${steps(trace)}` : 'closed, with no violation';
  return [
    {
      isSound: !violation,
      text: `${name}: ${number(states)} states, ${number(transitions)} transitions, ${depth} deep; ${verdict}`,
    },
  ];
}

async function plantFaults() {
  const { compile } = await import('../../harness/compile.js');
  const results = [];
  for (const [title, [file, text, replacement]] of Object.entries(FAULTS)) {
    const path = join(ROOT, 'assembly', file);
    const source = readFileSync(path, 'utf8');
    if (!source.includes(text)) throw new Error(`${file} no longer has: ${text}`);
    const wasm = await compile('assembly/index.ts', new Map([[path, source.replace(text, replacement)]]));
    const { violation, trace } = search(wasm, WORLDS.smallest);
    results.push({
      isSound: Boolean(violation),
      text: `planted, ${title}: ${violation ? `found, as ${violation}${steps(trace)}` : 'NOT FOUND'}`,
    });
  }
  return results;
}

const [first, ...rest] = process.argv.slice(2);
const PARTS = [...Object.keys(WORLDS), 'faults'];
if (first === '--worker') {
  console.log(JSON.stringify(rest[0] === 'faults' ? await plantFaults() : searchWorld(rest[0])));
} else if (first && ![first, ...rest].every((part) => PARTS.includes(part))) {
  console.error(`The parts are ${PARTS.join(', ')}.`);
  process.exitCode = 2;
} else {
  const queue = (first ? [first, ...rest] : PARTS).values();
  const work = async () => {
    for (const part of queue) {
      const args = [
        '--max-old-space-size=4096',
        '--import',
        'tsx',
        fileURLToPath(import.meta.url),
        '--worker',
        part,
      ];
      for (const { isSound, text } of JSON.parse(await output(process.execPath, args, { timeout: 0 }))) {
        console.log(text);
        if (!isSound) process.exitCode = 1;
      }
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}
