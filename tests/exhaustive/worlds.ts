// The small worlds that are searched, and the moves that are possible in each.
import { sha256, valueOf } from './machine.js';

export const SIGNERS = ['alice@active', 'bob@active', 'carol@active'];
const OUTSIDER = 'dave@active';
const LEVELS = [...SIGNERS, OUTSIDER];
export const ACCOUNTS = ['alice', 'bob', 'carol', 'dave'];
export const [KEY, PROPOSER, VAULT] = ['alice/pay', 'alice', 'vault@active'];

const of = (threshold, ...levels) => ({
  threshold,
  members: Object.fromEntries(levels.map((level) => [level, 1])),
  waits: [],
});
const [alice, bob, carol] = SIGNERS;
const TWO_OF_THREE = of(2, alice, bob, carol);
const ALL_THREE = of(3, alice, bob, carol);
// The outsider becomes a signer, but its approval is still not requested.
const NEW_MEMBER = of(2, alice, bob, OUTSIDER);

/**
 * `delays` gives the delay of each of the two transactions, and `lifetime` their time to expiration, in seconds. `tick`
 * is one step of the clock, in milliseconds. The search continues after an invalidation or a decline only for the
 * accounts in `invalidating` and `declining`. `repeats` is how many more times one account may invalidate in one block.
 */
export const WORLDS = {
  everyone: {
    delays: [0, 1],
    lifetime: 1,
    tick: 1000,
    authorities: [TWO_OF_THREE, NEW_MEMBER],
    invalidating: ['alice', 'bob', 'carol'],
    declining: ACCOUNTS,
  },
  blocks: {
    delays: [0, 1],
    lifetime: 1,
    tick: 500,
    authorities: [TWO_OF_THREE, ALL_THREE, NEW_MEMBER],
    invalidating: ['bob'],
    declining: ACCOUNTS,
  },
  longer: {
    delays: [1, 2],
    lifetime: 3,
    tick: 1000,
    authorities: [TWO_OF_THREE, ALL_THREE],
    invalidating: ['bob'],
    declining: ['carol'],
    repeats: 1,
  },
  smallest: {
    delays: [0, 1],
    lifetime: 1,
    tick: 1000,
    authorities: [TWO_OF_THREE, of(1, carol)],
    invalidating: ['alice'],
    declining: ['carol'],
  },
};

const names = (...texts) =>
  Buffer.from(
    BigUint64Array.from(
      texts.flatMap((text) => text.split('@')),
      valueOf,
    ).buffer,
  );
const ID = names(PROPOSER, 'pay');

/** A transaction's only action, as exec must send it. Its data shows which of the two transactions it belongs to. */
export const noteOf = (which) =>
  Buffer.concat([names('fund', 'note'), Buffer.of(1), names(VAULT), Buffer.of(1, which)]);

function transactionOf(which, expiration, delay) {
  const header = Buffer.alloc(13);
  header.writeUInt32LE(expiration);
  header[12] = delay;
  return Buffer.concat([header, Buffer.of(0, 1), noteOf(which), Buffer.of(0)]);
}

export const STATUS = { name: 'status', signer: '', data: ID };

/** A move pairs an operation on the model with the equivalent action for the wasm. */
const move = (operation, ...data) => ({
  operation,
  action: { name: operation.kind, signer: operation.signer, data: Buffer.concat(data) },
});

function untimedMoves({ invalidating, declining }) {
  const moves = [];
  for (const [i, level] of LEVELS.entries()) {
    const account = ACCOUNTS[i];
    // The outsider also tries each action in alice's name.
    for (const signer of level === alice ? [level, OUTSIDER] : [level]) {
      const [asLevel, asAccount] = [
        { key: KEY, level, signer },
        { key: KEY, account, signer },
      ];
      moves.push(
        move({ kind: 'approve', ...asLevel }, ID, names(level)),
        move({ kind: 'unapprove', ...asLevel }, ID, names(level)),
      );
      moves.push({
        ...move({ kind: 'unapprove', ...asLevel, reason: '' }, ID, names(level), Buffer.of(0)),
        isDeadEnd: !declining.includes(account),
      });
      moves.push(...['cancel', 'exec'].map((kind) => move({ kind, ...asAccount }, ID, names(account))));
      moves.push({
        ...move({ kind: 'invalidate', account, signer }, names(account)),
        isDeadEnd: !invalidating.includes(account),
      });
    }
  }
  return moves;
}

/** Returns a function that lists a state's moves, except for clock ticks and permission changes. */
export function movesOf(world) {
  const untimed = untimedMoves(world);
  const known = new Map();
  function timed(now, expiration) {
    const moves = [];
    for (const [which, delay] of world.delays.entries()) {
      const fresh = Math.floor(now / 1000) + world.lifetime;
      const trx = transactionOf(which, fresh, delay);
      const operation = {
        kind: 'propose',
        key: KEY,
        proposer: PROPOSER,
        which,
        levels: SIGNERS,
        declared: [VAULT],
        delay,
        expiration: fresh,
        description: '',
        hash: sha256(trx).toString('hex'),
      };
      for (const signer of [alice, OUTSIDER]) {
        moves.push(move({ ...operation, signer }, ID, Buffer.of(SIGNERS.length), names(...SIGNERS), trx));
      }
      // One of the two hashes matches the stored transaction. The other is the hash of the other transaction.
      const hash = sha256(transactionOf(which, expiration ?? fresh, delay));
      for (const level of LEVELS) {
        moves.push(
          move(
            { kind: 'approve', key: KEY, level, signer: level, hash: hash.toString('hex') },
            ID,
            names(level),
            hash,
          ),
        );
      }
    }
    return [...moves, ...untimed];
  }
  return (now, expiration) => {
    const key = `${now} ${expiration}`;
    return known.get(key) ?? known.set(key, timed(now, expiration)).get(key);
  };
}
