import fc from 'fast-check';
import { NodeChain } from '../../harness/node/node-chain.js';
import { Tally } from '../support/tally.js';
import { sequences } from './moves.js';
import { Overtaken, play } from './play.js';

// A step takes about 50 ms. Blocks do not start exactly on the half second, so we wait to see each block begin.
const LAST_START_MS = 250;

function earlyInBlock(chain) {
  let began = 0;
  return async () => {
    if (Date.now() - began < LAST_START_MS) return;
    await chain.wait(500);
    began = Date.now();
  };
}

/** Plays the first sequences of `explore` on a real node. The model follows the node's clock. */
export async function replayOnNode(seed, steps) {
  const chain = await NodeChain.start();
  const tally = new Tally();
  let overtaken = 0;
  for (const moves of fc.sample(sequences(400), { seed: seed * 100_000, numRuns: 100 })) {
    if (tally.total >= steps) break;
    await play(chain, moves, tally, earlyInBlock(chain)).catch((error) => {
      if (!(error instanceof Overtaken)) throw error;
      overtaken++;
    });
  }
  chain.stop();
  if (tally.total < steps) {
    throw new Error(`Only ${tally.total} steps fitted into blocks. Is the machine busy?`);
  }
  return { tally, overtaken };
}
