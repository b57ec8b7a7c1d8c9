import { cli } from '../../harness/cli.js';
import { MSIG } from '../../harness/contracts.js';
import { NodeChain } from '../../harness/node/node-chain.js';
import { serve } from '../../harness/server.js';
import { setUpStory } from '../../harness/story-chain.js';
import { EmulatedChain } from './emulated-chain.js';
import { onNode } from './suite.js';

/** Gives a suite its own chain with the demo's accounts, and runs the built command against that chain. */
export function useStoryChain(contracts = { 'cyber.msig': MSIG }) {
  const story = {
    chain: undefined,
    env: undefined,
    run: (args, options = {}) =>
      cli(Array.isArray(args) ? args : args.split(' '), {
        ...options,
        env: { ...story.env, ...options.env },
      }),
    /** The parsed output of a command that must succeed. */
    async json(args, options?) {
      const { status, stdout, stderr } = await story.run(
        [...(Array.isArray(args) ? args : args.split(' ')), '--json'],
        options,
      );
      if (status !== 0) throw new Error(`${args} ended with ${status}: ${stderr}`);
      return JSON.parse(stdout);
    },
  };
  let stop;
  before(async () => {
    const chain = (story.chain = onNode ? await NodeChain.start() : new EmulatedChain());
    // Each command comes in a later block than the last, as it would on a node.
    const server = onNode
      ? { url: chain.url, close: () => chain.stop() }
      : await serve(chain, async ({ name }) => void (name === 'get_info' && (await chain.wait(500))));
    stop = server.close;
    await setUpStory(chain, contracts);
    story.env = { CYBER_MSIG_URL: server.url, CYBER_MSIG_KEY: chain.key.toWif() };
  });
  after(() => stop?.());
  return story;
}
