import { delimiter, join } from 'node:path';
import { output, writeLauncher } from '../process.js';
import { scratchFolder } from '../scratch.js';
import { startDaemon } from './daemon.js';
import type { NodeChain } from './node-chain.js';
import { toolCommand } from './tools.js';

/** By default keosd locks its wallet after 15 minutes, which is too soon for someone who follows a guide. */
const UNLOCKED_SECONDS = String(30 * 24 * 3600);

/** Starts a keosd with the given keys. Returns a cleos that talks only to that keosd and to the chain. */
export async function startCleos(chain: NodeChain, keys = [chain.key]) {
  const folder = scratchFolder();
  const socket = join(folder, 'keosd.sock');
  const keosd = await startDaemon('keosd', (home) =>
    [
      ['--wallet-dir', home],
      ['--unix-socket-path', socket],
      ['--unlock-timeout', UNLOCKED_SECONDS],
    ].flat(),
  );
  const words = [...toolCommand('cleos'), '--url', chain.url, '--wallet-url', keosd.url, '--no-auto-keosd'];
  const program = writeLauncher(folder, 'cleos', words);

  const cleos = (...args: string[]): Promise<string> => output(program, args);
  await cleos('wallet', 'create', '--to-console');
  for (const key of keys) await cleos('wallet', 'import', '--private-key', key.toWif());
  return {
    cleos,
    walletUrl: keosd.url,
    socket,
    /** The folder that contains the `cleos` launcher. */
    folder,
    path: folder + delimiter + process.env.PATH,
    stop: keosd.stop,
  };
}
