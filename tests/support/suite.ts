// The chain that this run's scenarios share: the emulator, or a real node if CHAIN is `node`.
import type { Chain } from '../../harness/chain.js';
import type { NodeChain } from '../../harness/node/node-chain.js';
import { EmulatedChain } from './emulated-chain.js';

export const onNode = process.env.CHAIN === 'node';

export const chain: Chain = onNode
  ? await (await import('../../harness/node/node-chain.js')).NodeChain.start()
  : new EmulatedChain();

/** For the suites that run on a node only. */
export const node = chain as NodeChain;
