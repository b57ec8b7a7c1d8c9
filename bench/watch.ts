// Measures what `watch` costs while nothing happens, and how soon it notices a new or a replaced proposal.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Action } from '@wharfkit/antelope';
import { fillWithProposals } from '../harness/crowd.js';
import type { NodeChain } from '../harness/node/node-chain.js';
import { letters, World } from '../harness/world.js';
import { MsigClient } from '../src/index.js';
import { printTable } from './report.js';

const PROPOSERS = 2000;
const MINUTE_MS = 60_000;
const TRIALS = 6;

export async function benchWatch(chain: NodeChain): Promise<void> {
  const world = await World.create(chain);
  await fillWithProposals(world, PROPOSERS, 1);
  const [requests, dryRuns]: [number[], number[]] = [[], []];
  const provider = {
    call(request: Parameters<typeof chain.provider.call>[0]) {
      requests.push(Date.now());
      if (request.path.endsWith('compute_transaction')) dryRuns.push(Date.now());
      return chain.provider.call(request);
    },
  };
  const stop = new AbortController();
  let notice = () => {};
  const watching = new MsigClient({ provider, contract: world.contract }).watch(
    world.fund,
    () => notice(),
    stop,
  );
  await sleep(5000);
  const atStart = requests.length;
  await sleep(MINUTE_MS);
  const rate = ((requests.length - atStart) * 1000) / MINUTE_MS;

  async function secondsUntilNoticed(actions: Action[]): Promise<number> {
    const seen = new Promise<void>((resolve) => (notice = resolve));
    await world.push(...actions);
    const start = performance.now();
    await seen;
    return (performance.now() - start) / 1000;
  }
  const draft = (i: number, name: string) =>
    world.draft({
      proposer: world.name(`p${letters((i * 761) % PROPOSERS)}`),
      name,
      requested: [...world.signers, world.fund],
      expiresIn: 86_400,
    });
  const [added, replaced]: [number[], number[]] = [[], []];
  for (let i = 0; i < TRIALS; i++) {
    added.push(await secondsUntilNoticed([(await draft(i, 'added')).proposeAction()]));
  }
  for (let i = TRIALS; i < 2 * TRIALS; i++) {
    const proposal = await draft(i, letters(0));
    replaced.push(await secondsUntilNoticed([proposal.cancelAction(), proposal.proposeAction()]));
  }
  stop.abort();
  await watching;

  const range = (times: number[]) => `${Math.min(...times).toFixed(1)} to ${Math.max(...times).toFixed(1)}`;
  const busiest = Math.max(
    ...dryRuns.map((from) => dryRuns.filter((at) => at >= from && at <= from + MINUTE_MS).length),
  );
  printTable(
    'Watching',
    [
      'proposers',
      'requests a second, idle',
      'most dry runs in a minute',
      'a new proposal, s',
      'a replaced one, s',
    ],
    [[PROPOSERS, rate.toFixed(2), busiest, range(added), range(replaced)]],
  );
}
