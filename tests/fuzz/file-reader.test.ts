import { expect } from 'chai';
import { fuzzFileReader } from './capped.js';
import { PACKED_FORMS } from './packed-forms.js';

describe('fuzzed files', () => {
  it('get a clear refusal or the right actions, within a cap on time and memory', async function () {
    this.timeout(300_000);
    const tally = await fuzzFileReader(1, 10_000);
    console.log(String(tally));
    for (const outcome of [
      'refused',
      'read right, intact',
      'read right, mutated',
      'read right, as a payroll',
      ...Object.keys(PACKED_FORMS).map((form) => `read right, as ${form}`),
    ]) {
      expect(tally.counts[outcome], outcome).to.be.above(100);
    }
  });
});
