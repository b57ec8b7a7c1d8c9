import assert from 'node:assert/strict';
import fc from 'fast-check';
import { World } from '../../harness/world.js';
import { EmulatedChain } from '../support/emulated-chain.js';
import { Tally } from '../support/tally.js';
import { Invariants } from './invariants.js';
import { Model } from './model.js';
import { Director, sequences } from './moves.js';
import { Rig } from './rig.js';

/** A real node began a new block in the middle of a step, so that the step's time is not known. */
export class Overtaken extends Error {}

/** Drives the model and the wasm through the moves, and compares them after each. */
export async function play(chain, moves, tally, beforeStep = async () => {}) {
  const world = await World.create(chain);
  const director = new Director(world);
  const rig = new Rig(world, director.accounts);
  const model = new Model(director.firstAuthorities);
  for (const [level, authority] of Object.entries(model.authorities)) {
    await rig.send(
      rig.build({ kind: 'updateauth', level, authority, signer: level.replace('active', 'owner') }),
    );
  }
  let seen = await rig.observe();
  const invariants = new Invariants(model.authorities, seen);
  model.now = await chain.now();

  for (const move of moves) {
    const isClockMove = move.kind === 'block' || move.kind === 'boundary';
    if (isClockMove) await chain.wait(director.wait(move, model));
    await beforeStep();
    const now = await chain.now();
    const before = now === model.now || isClockMove ? seen : await rig.observe();
    model.now = now;
    const operation = isClockMove ? undefined : director.operation(move, model);
    const result = operation && (await rig.send(rig.build(operation)));
    seen = await rig.observe(result && result.outcome !== 'done' ? before.statuses : undefined);
    if ((await chain.now()) !== now) throw new Overtaken();

    const outcome = operation ? model.step(operation) : 'done';
    if (operation) {
      assert.deepEqual(result, {
        outcome: outcome.replace(/^(in a proposed action: )+/, ''),
        ran: model.ran,
      });
      invariants.check(operation, result, now, before, seen);
    }
    const { proposals, statuses, invalidations } = seen;
    assert.deepEqual({ proposals, statuses, invalidations }, model.expected());
    const wasDelayed = outcome === 'done' && move.kind === 'exec' && before.proposals[operation.key].column;
    const wasDecline =
      outcome === 'done' &&
      move.kind === 'unapprove' &&
      before.proposals[operation.key].requested.some(({ level }) => level === operation.level);
    tally.add(
      `${move.kind}: ${wasDelayed ? 'done, after a delay' : wasDecline ? 'done, without an approval' : outcome.replace(/(?<=^in a proposed action).*/, '')}`,
    );
  }
}

/** Random sequences on the emulator, until that many steps have been taken. */
export async function explore(seed, steps) {
  const tally = new Tally();
  const property = fc.asyncProperty(sequences(400), (moves) => play(new EmulatedChain(), moves, tally));
  for (let batch = 0; tally.total < steps; batch++) {
    await fc.assert(property, { seed: seed * 100_000 + batch, numRuns: 10 });
  }
  return tally;
}
