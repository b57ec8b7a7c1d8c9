import { expect } from 'chai';
import { commandWording } from '../../src/cli/wording.js';
import { keySigner, MsigClient, MsigError } from '../../src/index.js';

/** A client for the world's contract that uses the command's wording. `send` signs with the chain's key. */
export function clientOf(world, provider = world.chain.provider, options = {}) {
  const client = new MsigClient({ provider, contract: world.contract, ...options }, commandWording());
  return {
    client,
    actions: client.actions,
    send: (...actions) => client.send(actions, keySigner([world.chain.key])),
  };
}

/** Prepares a proposal of a transfer by alice. `request` overrides its fields. */
export function prepare(world, request = {}) {
  return clientOf(world).client.prepareProposal({
    proposer: world.alice,
    name: 'pay',
    actions: [world.transfer()],
    ...request,
  });
}

/** Returns the error that the attempt throws, and fails unless the error is of this kind. */
export async function errorOf(attempt, kind) {
  const error = await Promise.resolve()
    .then(() => (typeof attempt === 'function' ? attempt() : attempt))
    .then(
      () => 'no error',
      (thrown) => thrown,
    );
  if (error instanceof Error && !(error instanceof MsigError)) throw error;
  expect(error).to.have.property('kind', kind);
  return error;
}

/** Returns the error's message and advice, one on each line. */
export async function errorText(attempt, kind) {
  const error = await errorOf(attempt, kind);
  return [error.message, ...error.advice].join('\n');
}
