// The rules are pure, so these need no chain.
import { PrivateKey } from '@wharfkit/antelope';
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
  it('that a permission is created, deleted or given a signer', () => {
    expect(
      ofChanges(
        ['v@ops', null, of('a@x')],
        ['v@ops', of('a@x'), null],
        ['v@ops', of('a@x'), of('a@x', 'b@x')],
      ),
    ).to.deep.equal([
      'creates the permission v@ops, which lists a@x. Check that you know who controls the new signer.',
      'deletes the permission v@ops, which lists a@x. Check that nothing still needs this permission.',
      'adds b@x as a signer of v@ops. Check that you know this account.',
    ]);
    expect(ofChanges(['n@owner', null, of('a@x')], ['n@active', null, of('b@x')])).to.deep.equal([
      'creates the account n, whose owner permission lists a@x. Check who will control the account.',
    ]);
  });

  it('every signer, wait and weight that changes, and names the permission once', () => {
    const waiting = { ...of('a@x'), waits: [{ seconds: 60, weight: 1 }] };
    const heavy = { ...of(), accounts: [{ level: 'a@x', weight: 2 }] };
    const key = String(PrivateKey.generate('K1').toPublic());
    const keyed = { ...of('a@x'), keys: [{ key, weight: 1 }] };
    expect(
      ofChanges(
        ['v@active', of('a@x', 'b@x'), of('a@x')],
        ['v@ops', of('a@x'), waiting],
        ['v@ops', waiting, heavy],
        ['v@ops', of('a@x'), heavy],
        ['v@ops', of('a@x'), keyed],
        ['v@ops', of('a@x'), of('b@x', 'c@x')],
        ['v@ops', of('a@x', 'b@x'), of('b@x', 'a@x')],
      ),
    ).to.deep.equal([
      'removes b@x as a signer of v@active. Check that you want to change who controls v.',
      'adds a wait of 1m to v@ops. Check that this is intended.',
      'removes a wait of 1m from v@ops. The action also gives a@x weight 2 instead of 1. Check that this is intended.',
      'gives a@x weight 2 instead of 1 in v@ops. Check that this is intended.',
      `adds ${key} as a signer of v@ops. Check that you know who controls the new signer.`,
      'adds b@x and c@x as signers of v@ops. The action also removes a@x as a signer. Check that you know who controls each new signer.',
      'changes v@ops. Check that this is intended.',
    ]);
  });
  it('when losing one signer would lock a permission', () => {
    const [one, both] = [of('a@x', 'b@x'), { ...of('a@x', 'b@x'), threshold: 2 }];
    expect(ofChanges(['v@ops', one, both], ['v@ops', both, one])).to.deep.equal([
      'changes the threshold of v@ops from 1 to 2. Afterwards v@ops would need each of a@x and b@x. If one of them loses their keys, the other signers can no longer act as v@ops. Check that this is intended.',
      'changes the threshold of v@ops from 2 to 1. Check that this is intended.',
    ]);
  });

  it('which signers a permission link adds', () => {
    const access = (level, link, gain) => ({ level, link, gains: [gain], loses: [], gains_alone: [] });
    const links = [{ ...origin, account: 'v', link: 't::pay', before: 'eosio.any', after: 'ops' }];
    const all = [
      access('v@ops', 't::', 'x@x'),
      access('w@ops', 't::pay', 'y@x'),
      access('v@ops', 't::pay', 'd@x'),
    ];
    expect(said({ effects: { links, access: all } })).to.deep.equal([
      'changes which permission may sign t::pay, from any permission of v to v@ops. This adds d@x as a signer. Check that you know who controls the new signer.',
    ]);
  });

  it('which signers a permission link removes', () => {
    const links = [{ ...origin, account: 'v', link: 't::pay', before: 'active', after: 'owner' }];
    const access = [{ level: 'v@owner', link: 't::pay', gains: [], loses: ['d@x'], gains_alone: [] }];
    expect(said({ effects: { links, access } })).to.deep.equal([
      'changes which permission may sign t::pay, from v@active to v@owner. This removes d@x as a signer. Check that this is intended.',
    ]);
  });

  it('which signer to check, when one replaces another', () => {
    expect(ofChanges(['v@ops', of('a@x'), of('b@x')])).to.deep.equal([
      'adds b@x as a signer of v@ops. The action also removes a@x as a signer. Check that you know who controls the new signer.',
    ]);
  });

  it('whether code is set or removed', () => {
    const code = (size) => ofAction({ code: { size }, deployment: { account: 'v' } });
    expect([code(0), code(1)]).to.deep.equal([
      ['removes the code of v. Check that nothing depends on that contract.'],
      ['sets new code on v. Check its hash against a build that you trust.'],
    ]);
  });

  it('whether another proposal is approved or executed', () => {
    const target = { proposer: 'a', proposal_name: 'p', hash: 'h', bound_to: null };
    expect(['approve', 'exec'].map((name) => ofAction({ name, target })[0].split(' ')[0])).to.deep.equal([
      'approves',
      'executes',
    ]);
  });

  it('what changes for the whole chain', () => {
    expect(ofAction({ feature: 'SAVANNA' })).to.deep.equal([
      'activates the protocol feature SAVANNA for the whole chain. This cannot be undone, so check that the chain is ready.',
    ]);
    expect(ofAction({ feature: null })[0]).to.include('activates an unknown protocol feature');
    expect(ofAction({ parameters: [{ name: 'max_authority_depth' }] })).to.deep.equal([
      "sets the chain's max_authority_depth. Check each new value, because it applies to the whole chain.",
    ]);
  });

  it('that names with one different letter look alike, but only from four letters up', () => {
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
    }).map((text) => text.replace(/(\. Its|, but its) balance.*/, ''));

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

  it('nothing about an outflow if a negative balance stays the same or rises', () => {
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

  it('that there are too many signers to compare', () => {
    expect(said({ effects: { access: null } }).join()).to.include('too many signers');
  });
});
