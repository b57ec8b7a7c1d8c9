// Random proposals, as plain data that names roles and not accounts.
import fc from 'fast-check';

export const PEOPLE = ['alice', 'bob', 'carol', 'dave'];
const OWN = ['owner', 'active', 'board', 'ops'];

const member = fc.constantFrom(
  ...PEOPLE,
  ...PEOPLE,
  'team',
  'vault@board',
  'vault@owner',
  'vault@active',
  'weak@eosio.code',
  'alice@msig',
);
const auth = fc.record({
  threshold: fc.constantFrom(1, 2, 2, 2, 3),
  members: fc.uniqueArray(fc.tuple(member, fc.constantFrom(1, 1, 1, 2)), {
    minLength: 1,
    maxLength: 4,
    selector: ([name]) => name,
  }),
  wait: fc.tuple(fc.constantFrom(60, 600), fc.constantFrom(1, 1, 2)),
  hasWait: fc.constantFrom(false, false, false, true),
});

const deed = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({
      kind: fc.constant('transfer'),
      to: fc.constantFrom(...PEOPLE, 'a1ice'),
      amount: fc.constantFrom(1, 1, 2, 3, 5, 8, 60),
    }),
  },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant('update'),
      level: fc.constantFrom('team@active', 'vault@active', ...OWN.map((name) => `vault@${name}`)),
      auth,
    }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('delete'), name: fc.constantFrom('board', 'ops') }) },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constant('link'),
      name: fc.constantFrom('board', 'ops', 'active', 'owner', 'eosio.any'),
      action: fc.constantFrom('', 'transfer'),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({ kind: fc.constant('unlink'), action: fc.constantFrom('', 'transfer') }),
  },
);

const item = fc.record({
  deed,
  /** Whether it declares `owner`, or the least permission that will usually do. */
  byOwner: fc.boolean(),
  route: fc.constantFrom(
    'direct',
    'direct',
    'direct',
    'direct',
    'strong',
    'typed',
    'weak',
    'nested',
    'unbound',
  ),
});

export const samplePlans = (seed, numRuns) =>
  fc.sample(fc.array(item, { minLength: 1, maxLength: 3 }), { seed, numRuns });
