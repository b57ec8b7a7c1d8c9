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
    codeHashes: new Map(),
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

  it('when a permission can no longer spare a signer', () => {
    const [one, both] = [of('a@x', 'b@x'), { ...of('a@x', 'b@x'), threshold: 2 }];
    expect(ofChanges(['v@ops', one, both], ['v@ops', both, one])).to.deep.equal([
      'changes v@ops. Threshold 1 -> 2. Afterwards v@ops would need each of a@x and b@x. If one of them loses their keys, the other signers can no longer act as v@ops.',
      'changes v@ops. Threshold 2 -> 1.',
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
      'lets v@ops sign t::pay. Until now that needed any permission of v. In: d@x.',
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
        payments: [{ origin, to, amount: { units: 1n, precision: 0, symbol: 'A' }, memo: 'March' }],
      });
    expect([paying('rob').length, paying('bobb').length]).to.deep.equal([0, 1]);
  });

  const amount = (units) => ({ units: BigInt(units), precision: 0, symbol: 'A' });
  const ofBalance = (claimed, before, after) =>
    said({
      holdings: [
        {
          account: 'v',
          contract: 't',
          claimed: amount(claimed),
          before: BigInt(before),
          after: BigInt(after),
        },
      ],
    }).map((text) => text.replace(/(:|,) (but )?its balance.*/, ''));

  it('how a balance differs from its transfers', () => {
    expect(
      [
        ofBalance(0, 9, 8),
        ofBalance(0, 9, 11),
        ofBalance(-1, 9, 7),
        ofBalance(1, 9, 13),
        ofBalance(-2, 9, 9),
      ].flat(),
    ).to.deep.equal([
      'v loses 1 A that no transfer explains',
      'v gains 2 A that no transfer explains',
      'v ends up with 1 A less than the transfers say',
      'v ends up with 3 A more than the transfers say',
      'The transfers say that v pays 2 A',
    ]);
  });

  it('nothing of an outflow where a negative balance stays or rises', () => {
    expect([ofBalance(0, -9, -9), ofBalance(1, -9, -8)]).to.deep.equal([[], []]);
  });

  it('once that a token looks like another, and only if the payer has some of the other', () => {
    const payments = ['x', 'y'].map((to, i) => ({
      origin: { action: i + 1, place: String(i + 1) },
      contract: 'fake',
      from: 'v',
      to,
      amount: amount(1),
      memo: 'March',
    }));
    const holding = (units) =>
      said({
        payments,
        tokens: { ownContracts: new Map(), balances: new Map([['real', new Map([['v', [amount(units)]]])]]) },
      });
    expect([holding(0).length, holding(1).length]).to.deep.equal([0, 1]);
  });

  it('that new code is put on a privileged account', () => {
    const reviewed = { code: { size: 1 }, deployment: { account: 'v' } };
    expect(said({ steps: [{ origin, action, reviewed }], privileged: new Set(['v']) })[0]).to.include(
      'puts new code',
    );
  });

  it("once for each call that it was not measured, but not for a system action or a contract's own", () => {
    const calls = [
      { account: 'eosio' },
      { account: 'own', senders_own: true },
      { account: 'c' },
      { account: 'c' },
    ];
    const steps = calls.map((each, i) => ({
      origin: { action: i + 1, place: String(i + 1) },
      action,
      reviewed: { name: 'go', ...each },
    }));
    const texts = said({ steps, effects: { traced: true, why_unmeasured: 'of a test' } });
    expect(texts.map((text) => text.split(',')[0])).to.deep.equal(['Action 3 calls c::go']);
  });

  it("that an account's balances were too many to measure", () => {
    expect(
      said({ effects: { not_compared: [{ contract: 't', table: 'accounts', scope: 'v' }] } }).join(),
    ).to.include('Some balances in t');
  });

  it('that there are too many members to compare', () => {
    expect(said({ effects: { access: null } }).join()).to.include('too many members');
  });
});
