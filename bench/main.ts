// npm run bench -- [--peer STEM] [contract] [scaling] [client] [review] [scans] [distance] [watch] [page] [start-up]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { call } from '../harness/chain.js';
import { NodeChain } from '../harness/node/node-chain.js';
import { olderPeer, referencePeer } from '../harness/node/peers.js';
import type { Peer } from '../harness/node/peers.js';
import { benchClient } from './client.js';
import { benchContract } from './contract.js';
import { benchDistance } from './distance.js';
import { benchPage } from './page.js';
import { benchReview } from './review.js';
import { benchScaling } from './scaling.js';
import { benchScans } from './scans.js';
import { benchStartUp } from './start-up.js';
import { benchWatch } from './watch.js';

const PARTS: Record<string, (chain: NodeChain, peer: Peer) => Promise<void>> = {
  contract: benchContract,
  scaling: benchScaling,
  client: benchClient,
  review: benchReview,
  scans: benchScans,
  distance: benchDistance,
  watch: benchWatch,
  page: benchPage,
  'start-up': benchStartUp,
};

function readArguments(): { peer: Peer; parts: string[] } {
  try {
    const { values, positionals } = parseArgs({
      options: { peer: { type: 'string' } },
      allowPositionals: true,
    });
    const unknown = positionals.find((part) => !Object.hasOwn(PARTS, part));
    if (unknown) throw new Error(`There is no part named ${unknown}.`);
    const peer = values.peer ? referencePeer(values.peer) : olderPeer();
    return { peer, parts: positionals.length > 0 ? positionals : Object.keys(PARTS) };
  } catch (error) {
    const usage = `npm run bench -- [--peer STEM] [${Object.keys(PARTS).join('] [')}]`;
    console.error(
      `${(error as Error).message}\nUsage: ${usage}\nSTEM.wasm and STEM.abi are the peer's files.`,
    );
    return process.exit(2);
  }
}

const { peer, parts } = readArguments();
const chain = await NodeChain.start();
const { server_version_string: version } = await call(chain.provider, 'get_info');
console.log(`nodeos ${version}, Node.js ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const part of parts) await PARTS[part]?.(chain, peer);
chain.stop();
