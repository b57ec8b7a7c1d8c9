import { authority, updateAuth } from '../../harness/builders.js';

/** Puts the multisig behind a time lock that dave guards, and proposes a payment. */
export async function behindTimeLock(world, signers) {
  const [members, gate] = [`${world.multisig}@members`, `${world.dave}@gate`];
  await world.push(
    updateAuth(members, authority(2, [...signers])),
    updateAuth(gate, authority(2, [members], [[5, 1]])),
    updateAuth(world.multisig, authority(2, [members, gate])),
  );
  const proposal = await world.propose({ requested: [...signers, gate], delay: 5 });
  return { gate, proposal, advice: `To close it, replace the signers in ${gate}` };
}
