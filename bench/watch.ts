// What a watch costs while nothing happens, and how soon it notices a proposal.
import { setTimeout as sleep } from 'node:timers/promises';
import { fillWithProposals } from '../harness/crowd.js';
import type { NodeChain } from '../harness/node/node-chain.js';
import { startRelay } from '../harness/relay.js';
import { letters, World } from '../harness/world.js';
import { MsigClient } from '../src/index.js';
import { printTable } from './report.js';

const PROPOSERS = 2000;
const IDLE_MS = 60_000;
const TRIALS = 8;

export async function benchWatch(chain: NodeChain): Promise<void> {
  const world = await World.create(chain);
  await fillWithProposals(world, PROPOSERS, 1);
  const requested = [...world.signers, world.fund];
  const relay = await startRelay(chain.provider);
  const stop = new AbortController();
  let notice = () => {};
  const noticed = () => new Promise<void>((resolve) => (notice = resolve));
  const watching = new MsigClient({ url: relay.url, contract: world.contract }).watch(
    world.fund,
    () => notice(),
    stop,
  );
  while (relay.counts.served < PROPOSERS) await sleep(100);
  await sleep(5000);

  const before = relay.counts.served;
  await sleep(IDLE_MS);
  const rate = ((relay.counts.served - before) * 1000) / IDLE_MS;
  const times = [];
  for (let i = 0; i < TRIALS; i++) {
    const [seen, proposer] = [noticed(), world.name(`p${letters((i * 761) % PROPOSERS)}`)];
    await world.propose({ proposer, requested, expiresIn: 86_400 });
    const start = performance.now();
    await seen;
    times.push((performance.now() - start) / 1000);
  }
  stop.abort();
  await watching;
  relay.close();
  const row = [PROPOSERS, rate.toFixed(2), Math.min(...times).toFixed(1), Math.max(...times).toFixed(1)];
  printTable(
    'Watching',
    ['proposers', 'requests a second, idle', 'soonest notice, s', 'latest notice, s'],
    [row],
  );
}
