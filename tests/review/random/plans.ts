// Random proposals, as plain data that names roles and not accounts.
import fc from 'fast-check';

export const PEOPLE = ['alice', 'bob', 'carol', 'dave'];
/** Contracts that are tokens too: an honest one, one that takes a fee, and one that moves nothing. */
export const TRICKSTERS = { shop: 'honest', fee: 'fee', idle: 'nothing' };
export const RECIPIENTS = [...PEOPLE, 'a1ice', 'shop'];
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

const trick = fc.record({
  kind: fc.constant('trick'),
  contract: fc.constantFrom(...Object.keys(TRICKSTERS)),
  verb: fc.constantFrom(
    ...'transfer transfer transfer debit debit inlineDebit inlineDebit keep keep keep keepsender directonly'.split(
      ' ',
    ),
  ),
  to: fc.constantFrom(...RECIPIENTS),
  amount: fc.constantFrom(1, 2, 5, 20, 60),
  scope: fc.constantFrom('own', 'vault', 'dave'),
  keeper: fc.constantFrom('ann', 'xen', ''),
});

const operation = fc.oneof(
  { weight: 9, arbitrary: trick },
  {
    weight: 5,
    arbitrary: fc.record({
      kind: fc.constant('transfer'),
      to: fc.constantFrom(...RECIPIENTS),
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
  operation,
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

const plan = fc.record({
  items: fc.array(item, { minLength: 1, maxLength: 3 }),
  /** Whether it has its approvals when it is reviewed. If not, the review must simulate them. */
  isApproved: fc.boolean(),
  /** A last action whose data contains a refund and a repair, but that runs neither. */
  decoy: fc.constantFrom('', '', '', 'wrapper', 'note'),
  /** How much the node allows when the review with the decoy is compared with the one without. */
  node: fc.constantFrom('everything', 'no probe', 'no dry run'),
});

export const samplePlans = (seed, numRuns) => fc.sample(plan, { seed, numRuns });
