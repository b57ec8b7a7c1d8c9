import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import type { AddressInfo } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { toolCommand } from './tools.js';

const START_TIMEOUT_MS = 30_000;

export interface Daemon {
  url: string;
  stop(): void;
}

/** Throws if the port is taken, so that we never mistake another program for our daemon. Port 0 picks a free one. */
export async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

const running = new Set<() => void>();
process.on('exit', () => running.forEach((stop) => stop()));
// Node.js skips the exit handlers when a signal ends it.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

/** Starts nodeos or keosd on loopback in a scratch folder. Both are gone when this process ends. */
export async function startDaemon(
  tool: 'nodeos' | 'keosd',
  options: (folder: string) => string[],
  port = 0,
): Promise<Daemon> {
  const [program, ...first] = toolCommand(tool);
  const address = `127.0.0.1:${await freePort(port)}`;
  const folder = mkdtempSync(join(tmpdir(), `cyber-msig-${tool}-`));
  const log = openSync(join(folder, 'log'), 'w');
  const common = ['--data-dir', folder, '--config-dir', folder, '--http-server-address', address];
  // The daemon gets its own process group, because nodeos forks helpers that would otherwise outlive it.
  const child = spawn(program, [...first, ...common, ...options(folder)], {
    stdio: ['ignore', log, log],
    detached: true,
  });
  closeSync(log);
  child.unref();
  let ended: string | undefined;
  child.on('error', (error) => (ended = error.message));
  child.on('exit', (status, signal) => (ended = `it ended with ${signal ?? status}`));

  const stop = (): void => {
    if (!running.delete(stop)) return;
    try {
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  running.add(stop);

  const url = `http://${address}`;
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!ended && Date.now() < deadline) {
    await sleep(100);
    const answer = await fetch(`${url}/v1/node/get_supported_apis`).catch(() => undefined);
    if (answer?.ok) return { url, stop };
  }
  const tail = readFileSync(join(folder, 'log'), 'utf8').slice(-2000);
  stop();
  throw new Error(`${tool} did not start: ${ended ?? 'no answer in time'}\n${tail}`);
}
