import { expect } from 'chai';
import { MSIG } from '../../harness/contracts.js';

const { abi } = MSIG;
const fieldsOf = (type) =>
  abi
    .resolveType(type)
    .allFields.map((field) => `${field.name} ${field.type.typeName}`)
    .join(', ');
const PROPOSAL = 'proposer name, proposal_name name';

describe('the built ABI', () => {
  it('has the actions that wallets depend on', () => {
    expect(abi.version).to.equal('eosio::abi/1.2');
    expect(Object.fromEntries(abi.actions.map(({ name, type }) => [name, fieldsOf(type)]))).to.deep.equal({
      propose: `${PROPOSAL}, requested permission_level[], trx transaction, description string$`,
      approve: `${PROPOSAL}, level permission_level, proposal_hash checksum256$`,
      unapprove: `${PROPOSAL}, level permission_level, reason string$`,
      cancel: `${PROPOSAL}, canceler name`,
      exec: `${PROPOSAL}, executer name`,
      invalidate: 'account name',
      status: PROPOSAL,
    });
    expect(abi.action_results).to.deep.equal([{ name: 'status', result_type: 'proposal_status' }]);
    expect(fieldsOf('proposal_status')).to.equal(
      'state name, proposal_hash checksum256, expiration time_point_sec, earliest_exec_time time_point?, ' +
        'approved uint32, invalidated uint32, outstanding uint32',
    );
  });

  it('has the tables that explorers depend on', () => {
    expect(Object.fromEntries(abi.tables.map(({ name, type }) => [name, fieldsOf(type)]))).to.deep.equal({
      proposal:
        'proposal_name name, packed_transaction bytes, earliest_exec_time time_point?$, description string$',
      approvals2:
        'version uint8, proposal_name name, requested_approvals approval[], provided_approvals approval[]',
      invals: 'account name, last_invalidation_time time_point',
      approvals:
        'proposal_name name, requested_approvals permission_level[], provided_approvals permission_level[]',
    });
    expect(fieldsOf('approval')).to.equal('level permission_level, time time_point');
  });

  it("gives each action a Ricardian contract that mentions exactly the action's fields", () => {
    for (const { type, ricardian_contract: text } of abi.actions) {
      expect(text).to.match(
        /^---\nspec_version: "0.2.0"\ntitle: .+\nsummary: '.+'\nicon: https:\S+#[0-9a-f]{64}\n---\n\n\S/,
      );
      const used = [...text.matchAll(/\{\{(?:\S+ )?(?!else|this)([a-z_]+)[.}]/g)].map((match) => match[1]);
      expect([...new Set(used)]).to.have.members(abi.getStruct(type).fields.map(({ name }) => name));
    }
  });
});
