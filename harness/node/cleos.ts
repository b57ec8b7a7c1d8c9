import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { output } from '../process.js';
import { scratchFolder } from '../scratch.js';
import { startDaemon } from './daemon.js';
import type { NodeChain } from './node-chain.js';
import { toolCommand } from './tools.js';

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** Starts a keosd that holds the chain's key, and gives a cleos that talks to it and to that chain alone. */
export async function startCleos(chain: NodeChain) {
  const folder = scratchFolder();
  const socket = join(folder, 'keosd.sock');
  const keosd = await startDaemon('keosd', (home) => ['--wallet-dir', home, '--unix-socket-path', socket]);
  const program = join(folder, 'cleos');
  const words = [...toolCommand('cleos'), '--url', chain.url, '--wallet-url', keosd.url, '--no-auto-keosd'];
  writeFileSync(program, `#!/bin/sh\nexec ${words.map(quoted).join(' ')} "$@"\n`, { mode: 0o755 });

  const cleos = (...args: string[]): Promise<string> => output(program, args);
  await cleos('wallet', 'create', '--to-console');
  await cleos('wallet', 'import', '--private-key', chain.key.toWif());
  return {
    cleos,
    walletUrl: keosd.url,
    socket,
    path: folder + delimiter + process.env.PATH,
    stop: keosd.stop,
  };
}
