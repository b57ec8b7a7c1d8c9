import { expect } from 'chai';
import {
  BAD_VARINT,
  DESCRIPTION_NOT_UTF8,
  REASON_NOT_UTF8,
  REASON_TOO_LONG,
  TRAILING_BYTES,
  TRUNCATED,
} from '../../assembly/errors.js';
import { fuzzContract } from './contract.js';

describe('fuzzed action data', () => {
  it('is refused cleanly, or runs exactly as it was checked', async function () {
    this.timeout(300_000);
    const tally = await fuzzContract(1, 4000);
    console.log(String(tally));
    for (const outcome of [
      'accepted',
      'accepted, stored and executed',
      TRUNCATED,
      TRAILING_BYTES,
      BAD_VARINT,
      DESCRIPTION_NOT_UTF8,
      REASON_NOT_UTF8,
      REASON_TOO_LONG,
    ]) {
      expect(tally.counts[outcome] ?? 0, outcome).to.be.at.least(3);
    }
  });
});
