import type { Chain } from '../harness/chain.js';
import { fixtureWasm, MSIG } from '../harness/contracts.js';
import type { Peer } from '../harness/node/peers.js';
import { World } from '../harness/world.js';
import { rawAction } from '../src/antelope/builders.js';
import { deploy, measure } from './life.js';
import type { Cost } from './life.js';
import { printTable, ratio } from './report.js';

// `required` is the highest allowed cost of a whole proposal, as a ratio to the reference eosio.msig and to the older one.
const LOADS = [
  { title: '2 of 3, one small action', of: [2, 3], size: 0, rounds: 201, required: [0.75, 0.95] },
  { title: '15 of 21, one small action', of: [15, 21], size: 0, rounds: 61, required: [0.55, 0.85] },
  { title: '15 of 21, 400 KB', of: [15, 21], size: 400 * 1024, rounds: 21, required: [0.25, 0.65] },
] as const;

const STEPS = { propose: 'propose', approve: 'approve', approveWithHash: 'approve with hash', exec: 'exec' };

export async function benchContract(chain: Chain, peer: Peer): Promise<void> {
  const contracts = [MSIG, peer.contract, { wasm: await fixtureWasm('empty'), abi: MSIG.abi }];
  const lives = [];
  const steps = [];
  for (const { title, of, size, rounds, required } of LOADS) {
    const world = await World.create(chain);
    const accounts: string[] = [];
    for (const [i, contract] of contracts.entries()) {
      accounts.push(await deploy(world, `bench${i + 1}`, contract));
    }
    const action = size
      ? rawAction(world.fund, 'upload', world.multisig, new Uint8Array(size).fill(7))
      : world.transfer(0.01);
    const draft = { requested: await world.setCouncil(of[1], of[0]), actions: [action] };
    const lived = (isBound: boolean) =>
      measure(world, accounts, { draft, approvals: of[0], rounds, isBound }) as Promise<[Cost, Cost, Cost]>;
    const [[ours, theirs, floor], plain] = [await lived(true), await lived(false)];

    const most = required[peer.deferred ? 1 : 0];
    const verdict = `${most}x, ${ours.life <= most * theirs.life ? 'met' : 'MISSED'}`;
    const ratios = [
      ratio(ours.life, theirs.life),
      verdict,
      ratio(floor.life, theirs.life),
      ratio(plain[0].life, plain[1].life),
    ];
    lives.push([title, ours.life, theirs.life, floor.life, ...ratios, ours.ram, theirs.ram]);
    for (const [step, label] of Object.entries(STEPS) as [keyof Cost, string][]) {
      const costs = plain.map((cost) => cost[step]) as [number, number, number];
      steps.push([title, label, ...costs, ratio(costs[0], costs[1])]);
    }
  }
  const head = ['ours µs', 'peer µs', 'floor µs', 'ours ÷ peer'];
  printTable(
    `Whole life, beside ${peer.title}`,
    ['load', ...head, 'at most', 'floor ÷ peer', 'with one hash, ours ÷ peer', 'our RAM', "peer's RAM"],
    lives,
  );
  printTable('Each action', ['load', 'action', ...head], steps);
  const sizes = [MSIG.wasm.length, peer.contract.wasm.length] as const;
  printTable('Wasm size', ['ours, bytes', 'peer, bytes', 'ours ÷ peer'], [[...sizes, ratio(...sizes)]]);
}
