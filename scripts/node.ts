// Leaves a chain running on loopback for people to try things on.
import { parseArgs } from 'node:util';
import { MSIG } from '../harness/contracts.js';
import { NodeChain } from '../harness/node/node-chain.js';
import { setUpStory } from '../harness/story-chain.js';
import { CONTRACT } from '../src/demo/cast.js';

const { port } = parseArgs({ options: { port: { type: 'string', default: '8888' } } }).values;
if (!/^\d{1,5}$/.test(port) || Number(port) > 65535) {
  console.error('--port takes a number up to 65535, or 0 for any free port.');
  process.exit(2);
}

try {
  const chain = await NodeChain.start(Number(port));
  await setUpStory(chain, { [CONTRACT]: MSIG });
  console.log(`A chain is running with ${CONTRACT}, eosio.token, alice, bob, carol, multisig and fund.
One throwaway key holds every account. Ctrl-C stops the chain and deletes it.

export CYBER_MSIG_URL=${chain.url}
export CYBER_MSIG_KEY=${chain.key.toWif()}`);
  setInterval(() => {}, 2 ** 30);
} catch (error) {
  console.error(
    `${(error as Error).message}\nIf port ${port} is taken, choose another: npm run node -- --port 0`,
  );
  process.exit(1);
}
