import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellQuote } from '../src/antelope/text.js';

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  input?: string | Uint8Array;
  timeout?: number;
}

/** Runs a program to its end without blocking, so that servers in this process can answer it. */
export function run(
  program: string,
  args: string[],
  { input, ...options }: RunOptions = {},
): Promise<Outcome> {
  const child = spawn(program, args, { timeout: 120_000, killSignal: 'SIGKILL', ...options });
  const outcome: Outcome = { status: null, stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (outcome.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (outcome.stderr += text));
  // The program may end before it has read everything.
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ ...outcome, status }));
  });
}

/** Returns a program's standard output, and throws if the program fails. */
export async function output(program: string, args: string[], options?: RunOptions): Promise<string> {
  const { status, stdout, stderr } = await run(program, args, options);
  if (status !== 0) {
    throw new Error(`${program} ${args.join(' ').slice(0, 200)} ended with ${status}:\n${stdout}${stderr}`);
  }
  return stdout;
}

/** Writes a shell script that runs `words`, followed by its own arguments. Returns the script's path. */
export function writeLauncher(folder: string, name: string, words: string[]): string {
  const path = join(folder, name);
  writeFileSync(path, `#!/bin/sh\nexec ${words.map(shellQuote).join(' ')} "$@"\n`, { mode: 0o755 });
  return path;
}
