import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cleanEnv } from '../../harness/cli.js';
import { ROOT } from '../../scripts/paths.js';

const IN_A_PTY = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])) % 256)';

/** Runs a program on a pseudo-terminal. `reply` returns the text to type at each prompt. */
export async function onTerminal(words, env, reply) {
  const options = { cwd: ROOT, env: cleanEnv({ TERM: 'xterm', ...env }), timeout: 50_000 };
  const child = spawn('python3', ['-c', IN_A_PTY, ...words], options);
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', async (text) => {
    screen += text;
    if (/(\[y\/N\]|type .*:) $/.test(screen)) child.stdin.write(await reply(screen));
  });
  const [status] = await once(child, 'close');
  return { status, screen };
}

/** Confirms the prompt at the end of the screen, with `y` or with the word that the prompt asks for. */
export const agree = async (screen) => `${/type (.*): $/.exec(screen)?.[1] ?? 'y'}\n`;
