import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { expect } from 'chai';
import { KNOWN_CHAINS } from '../../src/chain/known-chains.js';
import { clientOf, errorText } from '../support/client.js';
import { ProtonRequest } from '../support/proton.js';
import { answerOf, edited } from '../support/providers.js';
import { scenario } from '../support/scenario.js';
import { chain } from '../support/suite.js';

const zlib = { deflateRaw: deflateRawSync, inflateRaw: inflateRawSync };

describe('a signing request', () => {
  function requestOn(world, chain_id, wallet?, onWarning?) {
    const provider = edited(chain.provider, async (name, _, ask) =>
      name === 'get_info' ? answerOf({ ...(await ask()).json, chain_id }) : undefined,
    );
    const { client, actions } = clientOf(world, provider, { onWarning });
    return client.signingRequest([actions.invalidate(world.bob)], { wallet });
  }

  scenario(
    'for WebAuth uses the scheme of XPR or of its test network, and is refused on other known chains',
    async (world) => {
      const testnet = '71ee83bcf52142d61019d95f9cc5427ba6a0d7ff8accd9e2088ae2abeaf3d3dd';
      for (const [id, scheme] of [
        [KNOWN_CHAINS.xpr.id, 'proton'],
        [testnet, 'proton-dev'],
      ]) {
        const request = ProtonRequest.from(await requestOn(world, id, 'webauth'), { zlib, scheme });
        expect(JSON.parse(JSON.stringify(request.data.chain_id))).to.deep.equal(['chain_id', id]);
      }
      expect(await errorText(requestOn(world, KNOWN_CHAINS.telos.id, 'webauth'), 'input')).to.include(
        'only XPR',
      );
    },
  );

  scenario('for Anchor comes with a warning on XPR that WebAuth does not open it', async (world) => {
    const warnings = [];
    const note = ({ code, text }) => code !== 'node_behind' && warnings.push(text);
    for (const { id } of [KNOWN_CHAINS.wax, KNOWN_CHAINS.xpr]) {
      expect(await requestOn(world, id, undefined, note)).to.match(/^esr:/);
    }
    expect(warnings).to.deep.equal([
      'Anchor can open this signing request, but WebAuth cannot. For WebAuth, use --webauth instead.',
    ]);
  });
});
