// Times the built command as a process, and compares it with cleos where cleos can do the same job.
import { setCode } from '../harness/builders.js';
import { cli } from '../harness/cli.js';
import { padWasm, TOKEN } from '../harness/contracts.js';
import { fillWithProposals } from '../harness/crowd.js';
import { startCleos } from '../harness/node/cleos.js';
import type { NodeChain } from '../harness/node/node-chain.js';
import { World } from '../harness/world.js';
import { median, printTable, ratio } from './report.js';

const RUNS = 5;

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const times = [];
  for (let i = 0; i < RUNS; i++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return median(times);
}

export async function benchClient(chain: NodeChain): Promise<void> {
  async function command(world: World, ...args: string[]): Promise<string> {
    const { status, stdout, stderr } = await cli([...args, '--url', chain.url, '--contract', world.contract]);
    if (status !== 0) throw new Error(stderr);
    return stdout;
  }
  const startUp = await milliseconds(() => cli(['--version']));

  const inboxes = [];
  for (const proposers of [20, 200]) {
    const world = await World.create(chain);
    await fillWithProposals(world, proposers);
    for (const account of [world.dave, world.bob]) {
      let found = 0;
      const time = await milliseconds(
        async () => (found = JSON.parse(await command(world, 'inbox', account, '--json')).length),
      );
      inboxes.push([proposers * 10, proposers, found, time, ratio(time, startUp)]);
    }
  }
  printTable(
    `inbox (starting the command takes ${Math.round(startUp)} ms)`,
    ['open', 'proposers', 'found', 'ms', '÷ start-up'],
    inboxes,
  );

  const { cleos, stop } = await startCleos(chain);
  const world = await World.create(chain, { account: 'eosio.msig' });
  const reviews = [];
  for (const [name, kilobytes] of [
    ['tenth', 45],
    ['whole', 450],
  ] as const) {
    await world.approved({ name, actions: [setCode(world.multisig, padWasm(TOKEN.wasm, kilobytes * 1024))] });
    const ours = await milliseconds(() => command(world, 'review', world.alice, name));
    const theirs = await milliseconds(() =>
      cleos('multisig', 'review', world.alice, name, '--show-approvals'),
    );
    reviews.push([`${kilobytes} KB`, ours, ratio(ours, startUp), theirs, ratio(ours, theirs)]);
  }
  stop();
  printTable(
    'review of a setcode',
    ['size', 'ms', '÷ start-up', 'cleos multisig review, ms', 'ours ÷ cleos'],
    reviews,
  );
}
