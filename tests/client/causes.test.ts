import { inspect } from 'node:util';
import { expect } from 'chai';
import { keosdSigner, keySigner } from '../../src/index.js';
import { clientOf, errorOf } from '../support/client.js';
import { answerOf, edited, refusalOf } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const OFFLINE = new Error('offline');
const failing = () => Promise.reject(OFFLINE);

describe("an error's cause", () => {
  const sendWith = (world, endpoint, answer) => {
    const provider = edited(chain.provider, (name) => (name === endpoint ? answer() : undefined));
    const { actions, send } = clientOf(world, provider);
    return send(actions.invalidate(world.bob));
  };

  scenario('leads back to the network error when a transaction is lost', async (world) => {
    const error = await errorOf(sendWith(world, 'send_transaction', failing), 'node');
    expect([error.code, error.cause.code]).to.deep.equal(['lost_write', 'node_unreachable']);
    expect(error.cause.cause).to.equal(OFFLINE);
  });

  scenario("is the parser's error when an answer is malformed", async (world) => {
    const error = await errorOf(
      sendWith(world, 'get_account', () => answerOf({})),
      'node',
    );
    expect(error.cause).to.be.instanceOf(TypeError);
  });

  scenario("is the node's refusal when the node is blamed or advice is added", async (world) => {
    for (const [endpoint, exception, kind] of [
      ['get_account', 'database_exception', 'node'],
      ['send_transaction', 'invalid_ref_block_exception', 'node'],
      ['send_transaction', 'tx_duplicate', 'node'],
      ['send_transaction', 'inline_action_too_big', 'refused'],
    ]) {
      const { cause } = await errorOf(
        sendWith(world, endpoint, () => refusalOf(exception, 'no')),
        kind,
      );
      expect(cause).to.deep.include({ exception, message: 'no', advice: [] });
    }
  });

  scenario("is the wallet's own error when a wallet does not sign", async (world) => {
    const { client, actions } = clientOf(world);
    const invalidate = [actions.invalidate(world.bob)];
    expect((await errorOf(client.sendThrough(invalidate, { sign: failing }), 'input')).cause).to.equal(
      OFFLINE,
    );
    const locked = keosdSigner({ call: async () => refusalOf('wallet_locked_exception', 'Locked wallet') });
    expect((await errorOf(client.send(invalidate, locked), 'input')).cause).to.include({
      exception: 'wallet_locked_exception',
    });
  });

  it('is left out when it could contain a private key', async () => {
    const mistyped = chain.key.toWif().slice(0, -1);
    const error = await errorOf(() => keySigner([mistyped]), 'input');
    expect(error).to.not.have.property('cause');
    expect(inspect(error)).to.not.include(mistyped);
  });
});
