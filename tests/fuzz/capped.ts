import { fileURLToPath } from 'node:url';
import { output } from '../../harness/process.js';
import { Tally } from '../support/tally.js';

const HEAP_MB = 384;

/** Fuzzes the file reader in a process of its own, which dies if it hangs or outgrows its heap. */
export async function fuzzFileReader(seed, runs) {
  const program = fileURLToPath(new URL('file-reader.ts', import.meta.url));
  const args = [`--max-old-space-size=${HEAP_MB}`, '--import', 'tsx', program, String(seed), String(runs)];
  const counts = JSON.parse(await output(process.execPath, args, { timeout: 120_000 + 10 * runs }));
  return new Tally(counts);
}
