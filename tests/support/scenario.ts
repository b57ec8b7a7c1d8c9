import { World } from '../../harness/world.js';
import type { WorldOptions } from '../../harness/world.js';
import { chain, onNode } from './suite.js';

type Body = (world: World, signers: World['signers']) => Promise<void>;

/** Defines a test that gets a new `World`. */
export function scenario(title: string, body: Body, options?: WorldOptions): void {
  it(title, () => play(body, options));
}

/** Defines an emulator-only test, which may set the clock or look inside the VM. It starts on a whole second. */
export function emulatorScenario(title: string, body: Body, options?: WorldOptions): void {
  (onNode ? it.skip : it)(title, async () => {
    await chain.wait((await chain.now()) % 1000);
    await play(body, options);
  });
}

async function play(body: Body, options?: WorldOptions): Promise<void> {
  const world = await World.create(chain, options);
  await body(world, world.signers);
}
