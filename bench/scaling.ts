import { rawAction } from '../harness/builders.js';
import type { Chain } from '../harness/chain.js';
import { MSIG } from '../harness/contracts.js';
import type { Peer } from '../harness/node/peers.js';
import { letters, World } from '../harness/world.js';
import { deploy, measure, sentTo } from './life.js';
import type { Cost, Load } from './life.js';
import { printTable, ratio } from './report.js';

const SIZES = [100, 250, 500, 1000];
const OPEN_PROPOSALS = 2000;
const STEPS = ['propose', 'approve', 'exec'] as const;

async function printGrowth(
  chain: Chain,
  peer: Peer,
  unit: string,
  loadOf: (world: World, size: number) => Promise<Load>,
) {
  const rows = [];
  for (const size of SIZES) {
    const world = await World.create(chain);
    const accounts = [await deploy(world, 'ours', MSIG), await deploy(world, 'peer', peer.contract)];
    const [ours, theirs] = (await measure(world, accounts, await loadOf(world, size))) as [Cost, Cost];
    const cells = STEPS.flatMap((step) => [ours[step], (ours[step] / size).toFixed(2)]);
    rows.push([size, ...cells, ratio(ours.life, theirs.life)]);
  }
  const head = STEPS.flatMap((step) => [`${step} µs`, `per ${unit}`]);
  printTable(`Growth with the number of ${unit}s`, [`${unit}s`, ...head, 'life ÷ peer'], rows);
}

async function printOpenProposals(chain: Chain): Promise<void> {
  const world = await World.create(chain);
  const accounts = [await deploy(world, 'empty', MSIG), await deploy(world, 'busy', MSIG)] as const;
  const draft = { requested: await world.setCouncil(3, 2), actions: [world.transfer(0.01)] };
  const open = [];
  for (let i = 0; i < OPEN_PROPOSALS; i++) {
    open.push(
      sentTo(accounts[1], (await world.draft({ ...draft, name: `${letters(i * 8)}open` })).proposeAction()),
    );
  }
  await world.pushMany(open);
  const costs = await measure(world, [...accounts], { draft, approvals: 2, rounds: 101 });
  const rows = costs.map((cost, i) => [
    i * OPEN_PROPOSALS,
    ...STEPS.map((step) => cost[step]),
    ratio(cost.life, costs[0]?.life ?? NaN),
  ]);
  printTable(
    "With the same proposer's other proposals open",
    ['open', ...STEPS.map((step) => `${step} µs`), 'life ÷ first row'],
    rows,
  );
}

export async function benchScaling(chain: Chain, peer: Peer): Promise<void> {
  await printGrowth(chain, peer, 'signer', async (world, size) => ({
    draft: { requested: await world.setCouncil(size, size), actions: [world.transfer(0.01)] },
    approvals: size,
    rounds: 7,
    batch: 10,
  }));
  await printGrowth(chain, peer, 'action', async (world, size) => ({
    draft: {
      requested: await world.setCouncil(3, 2),
      actions: Array.from({ length: size }, () =>
        rawAction(world.fund, 'note', world.multisig, new Uint8Array(32)),
      ),
    },
    approvals: 2,
    rounds: 15,
  }));
  await printOpenProposals(chain);
}
