import { join } from 'node:path';
import { ROOT } from './paths.js';
import { run } from './process.js';
import type { Outcome, RunOptions } from './process.js';

export const COMMAND = join(ROOT, 'dist/cli/main.js');

/** Returns this process's environment without the variables that would change the command's behaviour. */
export function cleanEnv(added: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(CYBER_MSIG_|NO_COLOR|FORCE_COLOR|NODE_OPTIONS)/.test(name),
  );
  return { ...Object.fromEntries(kept), ...added };
}

/** Runs the built command as a process. */
export function cli(args: string[], options: RunOptions = {}): Promise<Outcome> {
  return run(process.execPath, [COMMAND, ...args], { cwd: ROOT, ...options, env: cleanEnv(options.env) });
}
