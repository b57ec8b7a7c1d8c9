import { newAccount } from './builders.js';
import { letters } from './world.js';
import type { World } from './world.js';

/** Makes many proposals from many proposers. All request the three signers, and each proposer's first also requests dave. */
export async function fillWithProposals(
  world: World,
  proposerCount: number,
  each = 10,
  signers: readonly string[] = world.signers,
): Promise<void> {
  const proposers = Array.from({ length: proposerCount }, (_, i) => world.name(`p${letters(i)}`));
  const key = world.chain.key.toPublic();
  await world.pushMany(proposers.map((name) => newAccount(name, key)));
  const actions = [world.transfer()];
  const proposals = [];
  for (const proposer of proposers) {
    for (let i = 0; i < each; i++) {
      const requested = [...signers, ...(i === 0 ? [world.dave] : [])];
      proposals.push((await world.draft({ proposer, name: letters(i), requested, actions })).proposeAction());
    }
  }
  await world.pushMany(proposals);
}
