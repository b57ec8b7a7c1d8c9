import { olderPeer, referencePeer } from '../../harness/node/peers.js';
import type { Peer } from '../../harness/node/peers.js';

/** Defines a suite for each eosio.msig. We do not ship the reference one, so PEER must name its files. */
export function describePeers(subject: string, suite: (peer: Peer) => void): void {
  for (const each of [olderPeer(), ...(process.env.PEER ? [referencePeer(process.env.PEER)] : [])]) {
    describe(`${subject} ${each.title}`, () => suite(each));
  }
  if (!process.env.PEER) it.skip(`${subject} the reference eosio.msig (skipped: PEER is not set)`);
}
