// The rules are pure, so these need no chain.
import { expect } from 'chai';
import { rawAction } from '../../src/antelope/builders.js';

// Mocha would otherwise load this file with `require`, which the mutation run's hook does not reach.
const { findingsOf } = await import('../../src/review/findings/rules.js');

const origin = { action: 1, place: '1' };
const NOTHING = { unseen: [], permissions: [], links: [], privileges: [], access: [], not_compared: [] };
const said = ({ effects, ...facts }) =>
  findingsOf({
    steps: [],
    payments: [],
    holdings: [],
    tokens: { balances: new Map(), ownContracts: new Map() },
    privileged: new Set(),
    isMeasuredWhole: true,
    mayDefer: [],
    members: [],
    ...facts,
    effects: { ...NOTHING, ...effects },
  }).map(({ text }) => text.replace('Action 1 ', ''));
const action = rawAction('any', 'thing', []);
const ofAction = (reviewed) => said({ steps: [{ origin, action, reviewed }] });
const of = (...levels) => ({
  threshold: 1,
  keys: [],
  waits: [],
  accounts: levels.map((level) => ({ level, weight: 1 })),
});
const ofChanges = (...changes) =>
  said({
    effects: { permissions: changes.map(([level, before, after]) => ({ ...origin, level, before, after })) },
  });

describe('a finding says', () => {
  it('what becomes of a permission', () => {
    expect(
      ofChanges(
        ['v@ops', null, of('a@x')],
        ['v@ops', of('a@x'), null],
        ['v@ops', of('a@x'), of('a@x', 'b@x')],
      ),
    ).to.deep.equal(['creates v@ops. In: a@x.', 'deletes v@ops. Out: a@x.', 'changes v@ops. In: b@x.']);
    expect(ofChanges(['n@owner', null, of('a@x')], ['n@active', null, of('b@x')])).to.deep.equal([
      'creates the account n, whose owner lists a@x.',
    ]);
  });

  it('whom a link lets in', () => {
    const access = (level, link, gain) => ({ level, link, gains: [gain], loses: [], gains_alone: [] });
    const links = [{ ...origin, account: 'v', link: 't::pay', before: 'eosio.any', after: 'ops' }];
    const all = [
      access('v@ops', 't::', 'x@x'),
      access('w@ops', 't::pay', 'y@x'),
      access('v@ops', 't::pay', 'd@x'),
    ];
    expect(said({ effects: { links, access: all } })).to.deep.equal([
      'lets v@ops sign t::pay, which took any permission of v. In: d@x.',
    ]);
  });

  it('whether code is set or removed', () => {
    const code = (size) => ofAction({ code: { size }, deployment: { account: 'v' } });
    expect([code(0), code(1)]).to.deep.equal([['removes the code of v.'], ['sets new code on v.']]);
  });

  it('whether another proposal is approved or executed', () => {
    const target = { proposer: 'a', proposal_name: 'p', hash: 'h', bound_to: null };
    expect(['approve', 'exec'].map((name) => ofAction({ name, target })[0].split(' ')[0])).to.deep.equal([
      'approves',
      'executes',
    ]);
  });

  it('what changes for the whole chain', () => {
    expect(ofAction({ feature: 'SAVANNA' })).to.deep.equal(['has eosio activate SAVANNA, for good.']);
    expect(ofAction({ parameters: [{ name: 'max_authority_depth' }] })).to.deep.equal([
      'has eosio set max_authority_depth.',
    ]);
  });

  it('nothing of one slip between names of three letters, but does of four', () => {
    const paying = (to) =>
      said({
        members: ['bob'],
        payments: [{ origin, to, amount: { units: 1n, precision: 0, symbol: 'A' }, memo: '' }],
      });
    expect([paying('rob').length, paying('bobb').length]).to.deep.equal([0, 1]);
  });

  it('that there are too many members to compare', () => {
    expect(said({ effects: { access: null } }).join()).to.include('too many members');
  });
});
