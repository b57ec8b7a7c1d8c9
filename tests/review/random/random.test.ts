import { expect } from 'chai';
import { chain, onNode } from '../../support/suite.js';
import { checkRandomReviews } from './check.js';

describe('reviews of random proposals', () => {
  it('agree with what the chain does when it executes them', async () => {
    const { tally } = await checkRandomReviews(chain, 1, onNode ? 60 : 150);
    expect(tally.counts).to.include.keys(
      'dry run: succeeds',
      'dry run: fails',
      'tried: a new sole power',
      'finding: locked_out',
      'finding: unexplained_balance',
      'tried: a decoy, on a node that allows everything',
      'tried: a decoy, on a node that allows no dry run',
      'finding: unbound_target',
    );
  }).timeout(180_000);
});
