// The emulator compares our authority check with answers recorded from a node. A node rechecks those answers.
import { Transaction } from '@wharfkit/antelope';
import { expect } from 'chai';
import { newAccount, setContract } from '../../harness/builders.js';
import { AUTHORITY_CASES, caseActions, setUpAuthorityCases } from '../support/authority-cases.js';
import { probe, PROBE } from '../support/probe.js';
import { chain } from '../support/suite.js';

describe('check_transaction_authorization', () => {
  before(async () => {
    await setUpAuthorityCases(chain);
    await chain.push([newAccount('checker', chain.key.toPublic())]);
    await chain.push(setContract('checker', PROBE));
  });

  for (const recorded of AUTHORITY_CASES) {
    it(`answers ${recorded.answer} for "${recorded.name}"`, async () => {
      const header = { expiration: 0, ref_block_num: 0, ref_block_prefix: 0, delay_sec: recorded.delay_sec };
      const transaction = Transaction.from({ ...header, actions: caseActions(recorded) });
      const answer = await chain.push([probe('checker').check(transaction, recorded.provided)]).then(
        ([trace]) => trace.return_value_hex_data === '01',
        (refusal) => refusal.exception,
      );
      expect(answer).to.equal(recorded.answer);
    });
  }
});
