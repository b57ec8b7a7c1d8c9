// Times the command before its first request to a node, and compares it with Node.js running an empty script.
import { cleanEnv, COMMAND } from '../harness/cli.js';
import { run } from '../harness/process.js';
import { median, printTable, ratio } from './report.js';

const RUNS = 41;

// The name is refused only after the subcommand's code has been loaded.
const CASES: Record<string, string[]> = {
  "node -e ''": ['-e', ''],
  '--help': [COMMAND, '--help'],
  review: [COMMAND, 'review', 'alice', 'no_name'],
  approve: [COMMAND, 'approve', 'alice', 'pay', 'no_name'],
};

export async function benchStartUp(): Promise<void> {
  const times = Object.keys(CASES).map((): number[] => []);
  for (let round = 0; round < RUNS; round++) {
    for (const [i, args] of Object.values(CASES).entries()) {
      const start = performance.now();
      await run(process.execPath, args, { env: cleanEnv() });
      times[i]?.push(performance.now() - start);
    }
  }
  const medians = times.map(median);
  const rows = Object.keys(CASES).map((title, i) => [
    title,
    medians[i] ?? NaN,
    ratio(medians[i] ?? NaN, medians[0] ?? NaN),
  ]);
  printTable('Start-up', ['command', 'ms', '÷ bare Node.js'], rows);
}
