// Random moves. They refer to things by index, so that they are valid after any earlier moves, and shrink well.
import fc from 'fast-check';

const index = fc.noBias(fc.nat(719));
const oneIn = (n) => index.map((value) => value % n === n - 1);
const pickOf = (...values) => index.map((value) => values[value % values.length]);
const commonFields = { target: index, who: index, stray: oneIn(7), forged: oneIn(30) };
const move = (weight, kind, fields) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
});

const anyMove = fc.noBias(
  fc.oneof(
    move(12, 'propose', {
      ...commonFields,
      levels: fc.oneof(fc.constant([0, 1, 2, 3, 4]), fc.array(index, { maxLength: 7 })),
      delay: pickOf(0, 0, 0, 1, 2, 3),
      lifetime: pickOf(-1, 0, 2, 4, 6, 9, 60, 60),
      inner: pickOf('', '', '', '', 'approve', 'exec', 'updateauth'),
      twoAuthorities: oneIn(5),
      description: pickOf('', '', 'x', 'déjà vu'),
    }),
    move(38, 'approve', {
      ...commonFields,
      hash: pickOf('', '', '', '', 'right', 'right', 'right', 'right', 'right', 'wrong'),
    }),
    move(9, 'unapprove', {
      ...commonFields,
      reason: pickOf(
        undefined,
        undefined,
        undefined,
        undefined,
        '',
        'no',
        'é'.repeat(128),
        `${'é'.repeat(128)}.`,
      ),
    }),
    move(7, 'cancel', commonFields),
    move(16, 'exec', commonFields),
    move(5, 'invalidate', commonFields),
    move(4, 'updateauth', { target: index, who: index }),
    // Only these two moves advance the clock. Every other move runs in the same block as the move before it.
    move(5, 'block', {}),
    move(7, 'boundary', { target: index, justBefore: oneIn(2) }),
  ),
);

export const sequences = (length) => fc.noBias(fc.array(anyMove, { maxLength: length, size: 'max' }));

/** The proposal states that each kind of move usually picks. 'free' means that no proposal has the name. */
const LIKELY_STATES = {
  propose: ['free'],
  approve: ['pending', 'waiting', 'ready'],
  unapprove: ['pending', 'waiting', 'ready'],
  cancel: ['expired'],
  exec: ['waiting', 'ready'],
};

const pick = (list, at) => list[at % list.length];

/** Turns moves into operations for one world, based on the model's current state. */
export class Director {
  private serial = 0;

  constructor(private readonly world) {
    const { alice, bob, carol, fund, multisig, signers } = world;
    // `fund` serves as a nested account, and has its own signers.
    const [vault, board] = [`${multisig}@active`, `${fund}@active`];
    const [a, b, c] = signers;
    const of = (threshold, members, waits = []) => ({ threshold, members, waits });
    Object.assign(this, {
      vault,
      board,
      accounts: [alice, bob, carol],
      levels: [a, b, c, `${alice}@active`, board],
    });
    this.slots = [alice, bob].flatMap((proposer) => ['one', 'two'].map((name) => `${proposer}/${name}`));
    this.choices = {
      [vault]: [
        of(2, { [a]: 1, [b]: 1, [c]: 1 }),
        of(1, { [b]: 1, [c]: 1 }),
        of(3, { [a]: 3, [b]: 2, [c]: 1 }),
        of(3, { [a]: 1, [b]: 1, [c]: 1 }),
        of(2, { [a]: 1, [board]: 1 }),
        of(2, { [a]: 1, [`${alice}@active`]: 1 }, [[2, 1]]),
        of(1, { [c]: 1 }, [[3, 1]]),
      ],
      [board]: [of(2, { [b]: 1, [c]: 1 }), of(1, { [c]: 1 })],
    };
  }

  get firstAuthorities() {
    return Object.fromEntries(Object.entries(this.choices).map(([level, [first]]) => [level, first]));
  }

  /** How far to advance the clock: to when an approval's delay ends or a proposal expires, or to one block earlier. */
  wait(move, model) {
    if (move.kind === 'block') return 500;
    const edges = Object.values(model.proposals).flatMap(({ expiration, delay, provided }) => [
      (expiration + 1) * 1000,
      ...provided.map(({ time }) => time + delay * 1000),
    ]);
    const ahead = edges
      .map((edge) => Math.ceil((edge - model.now) / 500) * 500)
      .filter((gap) => gap > 0 && gap <= 5000);
    return ahead.length > 0 ? pick(ahead, move.target) - (move.justBefore ? 500 : 0) : 0;
  }

  operation(move, model) {
    const { kind, target, who } = move;
    if (kind === 'updateauth') {
      const level = target % 4 === 0 ? this.board : this.vault;
      return {
        kind,
        level,
        authority: pick(this.choices[level], who),
        signer: level.replace('active', 'owner'),
      };
    }
    // A move usually picks a proposal on which it can succeed. A stray move picks any name.
    const likely = this.slots.filter((key) =>
      LIKELY_STATES[kind]?.includes(model.proposals[key] ? model.status(key).state : 'free'),
    );
    const candidates = move.stray
      ? this.slots
      : [likely, Object.keys(model.proposals), this.slots].find((keys) => keys.length > 0);
    const key = pick(candidates, target);
    const [account, level] = [pick(this.accounts, who), pick(this.levels.slice(0, 4), who)];
    const signed = (signer) => (move.forged ? `${this.world.dave}@active` : signer);
    if (kind === 'propose') return this.proposal(move, key, signed, model);
    if (kind === 'unapprove') return { kind, key, level, signer: signed(level), reason: move.reason };
    if (kind !== 'approve') return { kind, key, account, signer: signed(`${account}@active`) };
    const hash = { right: model.proposals[key]?.hash, wrong: '0'.repeat(64) }[move.hash];
    return { kind, key, level, hash, signer: signed(level) };
  }

  proposal(move, key, signed, model) {
    const [proposer] = key.split('/');
    const { vault, board } = this;
    const other = pick(this.slots, move.who);
    const inner = {
      approve: { kind: 'approve', key: other, level: board, signer: board },
      exec: { kind: 'exec', key: other, account: this.world.multisig, signer: vault },
      updateauth: {
        kind: 'updateauth',
        level: vault,
        authority: pick(this.choices[vault], move.who),
        signer: vault,
      },
    }[move.inner];
    return {
      kind: 'propose',
      key,
      proposer,
      signer: signed(`${proposer}@active`),
      serial: ++this.serial,
      levels: move.levels.map((at) => pick(this.levels, at)),
      declared: [
        ...new Set([vault, ...(move.twoAuthorities ? [board] : []), ...(inner ? [inner.signer] : [])]),
      ],
      inner,
      delay: move.delay,
      expiration: Math.floor(model.now / 1000) + move.lifetime,
      description: move.description,
    };
  }
}
