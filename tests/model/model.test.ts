import { expect } from 'chai';
import { explore } from './play.js';

const NOT_FOUND = 'proposal not found';
const EXPIRED = 'transaction expired';
const UNAUTHORIZED = 'transaction authorization failed';
const OUTCOMES = {
  propose: ['proposal with the same name exists', EXPIRED, 'delay ends after the expiration', UNAUTHORIZED],
  approve: [NOT_FOUND, 'hash mismatch', EXPIRED, 'approval is not on the list of requested approvals'],
  unapprove: [
    NOT_FOUND,
    'no approval previously granted',
    'reason is longer than 256 bytes',
    'done, without an approval',
  ],
  cancel: [NOT_FOUND, 'cannot cancel until expiration'],
  exec: [
    NOT_FOUND,
    EXPIRED,
    UNAUTHORIZED,
    'too early to execute',
    'in a proposed action',
    'done, after a delay',
  ],
  invalidate: [],
};

describe('the model', () => {
  it('agrees with the wasm through 12,000 random steps, which reach every outcome', async function () {
    this.timeout(300_000);
    const tally = await explore(1, 12_000);
    console.log(String(tally));
    for (const [action, outcomes] of Object.entries(OUTCOMES)) {
      for (const outcome of ['done', 'missing authority', ...outcomes]) {
        expect(tally.counts[`${action}: ${outcome}`] ?? 0, `${action}: ${outcome}`).to.be.at.least(5);
      }
    }
  });
});
