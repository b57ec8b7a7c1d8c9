import { expect } from 'chai';
import { authorityCheck } from '../../src/chain/directory.js';
import { Endpoint } from '../../src/chain/endpoint.js';
import { ChainView } from '../../src/chain/view.js';
import { AUTHORITY_CASES, caseActions, setUpAuthorityCases } from '../support/authority-cases.js';
import { chain } from '../support/suite.js';

describe("the client's weight counting", () => {
  it("gives the node's recorded answer in every case, using only what the API returns", async () => {
    await setUpAuthorityCases(chain);
    const view = new ChainView({ endpoint: new Endpoint(chain.provider, 'The node', '') });
    for (const recorded of AUTHORITY_CASES) {
      const check = await authorityCheck(view, caseActions(recorded));
      const throws = check.problem && check.problem.exception !== 'irrelevant_auth_exception';
      const answer = throws
        ? check.problem.exception
        : check.accepts({ levels: new Set(recorded.provided), delay: recorded.delay_sec });
      expect(answer, recorded.name).to.equal(recorded.answer);
    }
    expect(AUTHORITY_CASES).to.have.length(203);
  });
});
