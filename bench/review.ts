// Measures what a review costs a node: requests, round trips, and time on its main thread.
import type { Action, APIProvider } from '@wharfkit/antelope';
import { abiAction, rawAction } from '../harness/builders.js';
import { TOKEN } from '../harness/contracts.js';
import type { NodeChain } from '../harness/node/node-chain.js';
import { startRelay } from '../harness/relay.js';
import { letters, World } from '../harness/world.js';
import { MsigClient } from '../src/index.js';
import { median, printTable, ratio, sum } from './report.js';

const LATENCY_MS = 50;
const RUNS = 9;

type Prepare = (world: World) => Promise<{ requested?: string[]; actions?: Action[]; delay?: number }>;

const CASES: Record<string, Prepare> = {
  'a payment, 2 of 3': async () => ({}),
  'the same with a delay': async () => ({ delay: 60 }),
  'a payment, 15 of 21': async (world) => ({ requested: await world.setCouncil(21, 15) }),
  async '100 payments, 2 of 3'(world) {
    const { token, multisig: from } = world;
    const staff = await world.createAccounts(Array.from({ length: 100 }, (_, i) => `s${letters(i)}`));
    const pay = (to: string) =>
      abiAction(TOKEN.abi, token, 'transfer', from, { from, to, quantity: '0.1000 SYS', memo: '' });
    return { actions: staff.map(pay) };
  },
  '1,000 missing contracts': async ({ multisig }) => ({
    actions: Array.from({ length: 1000 }, (_, i) => rawAction(`gone${letters(i)}`, 'note', multisig)),
  }),
};

interface Elapsed {
  elapsed: number;
  act: { name: string };
}

// The probe's share is its deployments, its calls, and the actions that carry its answer.
const isProbes = ({ act }: Elapsed): boolean => ['setcode', 'read', ''].includes(act.name);

export async function benchReview(chain: NodeChain): Promise<void> {
  const rows = [];
  for (const [title, prepare] of Object.entries(CASES)) {
    const world = await World.create(chain);
    const { key } = await world.propose(await prepare(world));
    const relay = await startRelay(chain.provider, { latency: LATENCY_MS });
    await new MsigClient({ url: relay.url, contract: world.contract }).review(key);
    relay.close();

    const runs: Elapsed[][] = [];
    const provider: APIProvider = {
      async call(request) {
        const answer = await chain.provider.call(request);
        if (request.path.endsWith('compute_transaction')) {
          runs.push(answer.json.processed?.action_traces ?? []);
        }
        return answer;
      },
    };
    for (let i = 0; i < RUNS; i++) await new MsigClient({ provider, contract: world.contract }).review(key);
    const time = (counts: (action: Elapsed) => boolean) =>
      median(runs.map((run) => sum(run.filter(counts).map(({ elapsed }) => elapsed))));
    const [all, bare] = [time(() => true), time((action) => !isProbes(action))];
    const cost = runs.some(({ length }) => length === 0) ? ['', ''] : [all, ratio(all, bare)];
    rows.push([title, relay.counts.served, relay.counts.roundTrips, runs.length / RUNS, ...cost]);
  }
  printTable(
    'A measured review',
    ['review of', 'requests', 'round trips', 'dry runs', 'µs in a dry run', '÷ without the probe'],
    rows,
  );
}
