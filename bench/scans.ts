// Counts the requests that the lists make on a large chain, both with the probe and on a node that refuses it.
import { isDeepStrictEqual } from 'node:util';
import { fillWithProposals } from '../harness/crowd.js';
import type { NodeChain } from '../harness/node/node-chain.js';
import { startRelay } from '../harness/relay.js';
import { World } from '../harness/world.js';
import { MsigClient } from '../src/index.js';
import { printTable, ratio } from './report.js';

const PROPOSERS = [200, 2000, 20_000];

type Read = (client: MsigClient) => Promise<unknown[]>;

export async function benchScans(chain: NodeChain): Promise<void> {
  async function measure(world: World, read: Read, blocked?: RegExp) {
    let longest = 0;
    const relay = await startRelay(
      {
        async call(request) {
          const answer = await chain.provider.call(request);
          longest = Math.max(longest, answer.json?.processed?.elapsed ?? 0);
          return answer;
        },
      },
      { blocked },
    );
    const start = performance.now();
    const result = await read(new MsigClient({ url: relay.url, contract: world.contract }));
    const time = performance.now() - start;
    relay.close();
    return { result, time, longest, requests: relay.counts.served };
  }

  const rows = [];
  for (const proposers of PROPOSERS) {
    const world = await World.create(chain);
    await fillWithProposals(world, proposers, 1);
    // The sweep looks for the first of these proposals. The inbox and the queue look for the second.
    const requested = [`${world.fund}@active`];
    const actions = [world.transfer(1, '', world.fund)];
    await world.propose({ name: 'stale', expiresIn: 1 });
    const { key } = await world.propose({ requested, actions });
    await chain.wait(2000);
    const reads: Record<string, Read> = {
      inbox: (client) => client.inbox(world.fund),
      queue: (client) => client.queue(world.fund),
      sweep: (client) => client.expired(),
      list: (client) => client.list(),
    };
    for (const [title, read] of Object.entries(reads)) {
      const ours = await measure(world, read);
      const tables = await measure(world, read, /compute_transaction/);
      if (!isDeepStrictEqual(ours.result, tables.result)) throw new Error(`The two ways to ${title} differ.`);
      const { result, requests, time, longest } = ours;
      rows.push([
        proposers,
        title,
        result.length,
        requests,
        tables.requests,
        time,
        ratio(time, tables.time),
        longest,
      ]);
    }
    const review = await measure(world, async (client) => (await client.review(key)).findings);
    rows.push([proposers, 'review', '', review.requests, '', review.time, '', review.longest]);
  }
  printTable(
    'Scans',
    [
      'proposers',
      'read',
      'found',
      'requests',
      'without the probe',
      'ms',
      '÷ without the probe',
      'longest dry run, µs',
    ],
    rows,
  );
}
