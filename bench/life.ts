// Takes a proposal from propose to exec on several contracts in turn, and records what each action cost.
import type { Action } from '@wharfkit/antelope';
import { ramUsage } from '../harness/chain.js';
import type { Contract } from '../harness/contracts.js';
import { letters } from '../harness/world.js';
import type { Draft, World } from '../harness/world.js';
import { rawAction, setContract, setPriv } from '../src/antelope/builders.js';
import { median, sum } from './report.js';

export interface Load {
  /** The permissions in its `requested` list approve in that order. */
  draft: Draft & { requested: string[] };
  approvals: number;
  rounds: number;
  /** Whether every approval includes the hash, as our client's approvals do. Otherwise only the first one does. */
  isBound?: boolean;
  /** How many approvals share a transaction. */
  batch?: number;
}

/** CPU medians in microseconds, and the proposer's RAM in bytes while the proposal is open. */
export type Cost = Record<'propose' | 'approve' | 'approveWithHash' | 'exec' | 'life' | 'ram', number>;

const WARM_UP_ROUNDS = 2;

export function sentTo(account: string, action: Action): Action {
  return rawAction(account, String(action.name), action.authorization.map(String), action.data);
}

/** Deploys the contract privileged, with one row in `invals`, as on any chain that is in use. */
export async function deploy(world: World, role: string, contract: Contract): Promise<string> {
  const [account = ''] = await world.createAccounts([role]);
  const invalidate = world.action('invalidate', world.dave, { account: world.dave });
  await world.push(...setContract(account, contract), setPriv(account), sentTo(account, invalidate));
  return account;
}

async function playLife(world: World, account: string, load: Load, name: string): Promise<Cost> {
  const cpu = async (...actions: Action[]): Promise<number[]> => {
    const traces = await world.push(...actions.map((action) => sentTo(account, action)));
    // The proposed actions cost the same whoever sends them.
    return traces.filter(({ receiver }) => receiver === account).map(({ elapsed = NaN }) => elapsed);
  };
  const proposal = await world.draft({ ...load.draft, name });
  const { hash } = proposal;
  const [first = '', ...others] = load.draft.requested.slice(0, load.approvals);

  const ramBefore = await ramUsage(world.chain, world.alice);
  const propose = sum(await cpu(proposal.proposeAction()));
  const ram = (await ramUsage(world.chain, world.alice)) - ramBefore;
  const approveWithHash = sum(await cpu(proposal.approveAction(first, hash)));
  const approvals: number[] = [];
  while (others.length > 0) {
    approvals.push(
      ...(await cpu(
        ...others
          .splice(0, load.batch ?? 1)
          .map((signer) => proposal.approveAction(signer, load.isBound ? hash : undefined)),
      )),
    );
  }
  const exec = sum(await cpu(proposal.execAction()));
  // A node clears an action's memory when the next action starts. This keeps that cost off the next contract's bill.
  await world.push(sentTo(world.contract, world.action('invalidate', world.dave, { account: world.dave })));
  return {
    propose,
    approve: median(approvals),
    approveWithHash,
    exec,
    ram,
    life: propose + approveWithHash + sum(approvals) + exec,
  };
}

let lives = 0;

/** A different contract goes first in each round, so that a drift in the machine's speed affects them all equally. */
export async function measure(world: World, accounts: string[], load: Load): Promise<Cost[]> {
  const samples = accounts.map((): Cost[] => []);
  for (let round = 0; round < WARM_UP_ROUNDS + load.rounds; round++) {
    for (let turn = 0; turn < accounts.length; turn++) {
      const index = (round + turn) % accounts.length;
      const cost = await playLife(world, accounts[index] as string, load, `life${letters(lives++)}`);
      if (round >= WARM_UP_ROUNDS) samples[index]?.push(cost);
    }
  }
  return samples.map((costs) => {
    const keys = Object.keys(costs[0] ?? {}) as (keyof Cost)[];
    return Object.fromEntries(keys.map((key) => [key, median(costs.map((cost) => cost[key]))])) as Cost;
  });
}
