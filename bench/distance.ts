// Counts the client's requests to a distant node, and compares its time with the shortest that a rate limit allows.
import { fillWithProposals } from '../harness/crowd.js';
import type { NodeChain } from '../harness/node/node-chain.js';
import { startRelay } from '../harness/relay.js';
import type { RelayOptions } from '../harness/relay.js';
import { World } from '../harness/world.js';
import { MsigClient } from '../src/index.js';
import { printTable, ratio } from './report.js';

const LATENCY_MS = 50;

type Read = (client: MsigClient) => Promise<unknown>;

export async function benchDistance(chain: NodeChain): Promise<void> {
  async function through(world: World, options: RelayOptions, read: Read) {
    const relay = await startRelay(chain.provider, options);
    const start = performance.now();
    await read(new MsigClient({ url: relay.url, contract: world.contract }));
    const time = performance.now() - start;
    relay.close();
    return { ...relay.counts, time };
  }

  const cases: [title: string, World, Read, rates: number[], blocked?: RegExp][] = [];
  const council = await World.create(chain);
  const { key } = await council.propose({ requested: await council.setCouncil(21, 15) });
  cases.push(['review, 15 of 21', council, (client) => client.review(key), [10, 2]]);
  for (const [proposers, rates] of [
    [200, [10, 2]],
    [2000, []],
  ] as const) {
    const world = await World.create(chain);
    await fillWithProposals(world, proposers, 1);
    await world.propose({ requested: [...world.signers, world.fund] });
    const title = `inbox, ${proposers.toLocaleString('en')} proposers`;
    const read: Read = (client) => client.inbox(world.fund);
    cases.push(
      [title, world, read, []],
      [`${title}, without the probe`, world, read, [...rates], /compute_transaction/],
    );
  }

  const [trips, limited] = [[], []] as [(string | number)[][], (string | number)[][]];
  for (const [title, world, read, rates, blocked] of cases) {
    const { served, roundTrips } = await through(world, { latency: LATENCY_MS, blocked }, read);
    trips.push([title, served, roundTrips]);
    for (const perSecond of rates) {
      const { time, ...counts } = await through(world, { perSecond, blocked }, read);
      // The first second's allowance can be spent at once.
      const least = (Math.ceil(counts.served / perSecond) - 1) * 1000;
      limited.push([title, perSecond, counts.limited, time, ratio(time, least)]);
    }
  }
  printTable('Requests and round trips', ['read', 'requests', 'round trips'], trips);
  printTable('Under a rate limit', ['read', 'a second', 'turned away', 'ms', '÷ the least time'], limited);
}
