import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT } from './paths.js';
import { cleanEnv } from './cli.js';

const IN_A_PTY = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])) % 256)';

/** Runs a program on a pseudo-terminal. `reply` returns what to type at each question. */
export async function onTerminal(
  words: string[],
  env: NodeJS.ProcessEnv,
  reply: (screen: string) => Promise<string>,
  timeout = 50_000,
): Promise<{ status: number | null; screen: string }> {
  const options = { cwd: ROOT, env: cleanEnv({ TERM: 'xterm', ...env }), timeout };
  const child = spawn('python3', ['-c', IN_A_PTY, ...words], options);
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', async (text: string) => {
    screen += text;
    if (/(\[y\/N\]|type .*:) $/.test(screen)) child.stdin.write(await reply(screen));
  });
  const [status] = await once(child, 'close');
  return { status, screen };
}

/** Answers yes to the question at the end of the screen. */
export const agree = async (screen: string): Promise<string> =>
  `${/type (.*): $/.exec(screen)?.[1] ?? 'y'}\n`;
