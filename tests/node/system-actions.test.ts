import { ABI } from '@wharfkit/antelope';
import { expect } from 'chai';
import { call } from '../../harness/chain.js';
import { abiAction, rawAction } from '../../src/antelope/builders.js';
import { reviewOf } from '../support/review.js';
import { scenario } from '../support/scenario.js';
import { chain, node } from '../support/suite.js';

describe("a review of the system contract's actions", () => {
  scenario('shows only the parameters that setparams changes', async (world) => {
    const { chain_config: config } = await call(chain.provider, 'get_consensus_parameters');
    const params = { ...config, max_inline_action_depth: 9 };
    const { abi } = await call(chain.provider, 'get_abi', { account_name: 'eosio' });
    const review = await reviewOf(world, [
      abiAction(ABI.from(abi), 'eosio', 'setparams', 'eosio', { params }),
    ]);
    expect(review.actions[0].parameters).to.deep.equal([
      { name: 'max_inline_action_depth', before: '4', after: '9' },
    ]);
    expect(review.text).to.include('max_inline_action_depth: 4 -> 9').and.not.include('max_block_net_usage');
    expect(review.notes).to.deep.equal(['chain_changed']);
  });

  scenario('names each feature as the node does', async (world) => {
    const features = await call(chain.provider, '/v1/producer/get_supported_protocol_features');
    const { actions } = await reviewOf(
      world,
      features.map(({ feature_digest }) => rawAction('eosio', 'activate', 'eosio', feature_digest)),
    );
    const named = actions.flatMap(({ feature }, i) =>
      feature ? [[feature, features[i].specification[0].value]] : [],
    );
    // A development build has features that were never released.
    expect(named.length).to.be.at.least(node.isLeap4 ? 19 : features.length);
    for (const [ours, theirs] of named) expect(ours).to.equal(theirs);
  });
});
