// A breadth-first search of every reachable state. The first violation that it finds therefore has a shortest trace.
import assert from 'node:assert/strict';
import { Invariants } from '../model/invariants.js';
import { Model, suffices } from '../model/model.js';
import { Machine } from './machine.js';
import { fingerprint, observe } from './observe.js';
import { ACCOUNTS, KEY, movesOf, noteOf, PROPOSER, VAULT } from './worlds.js';

const START = Date.UTC(2030, 0, 1);
const DELAY_AT = 12;

const authorizing =
  ({ authorities }) =>
  (transaction, levels) =>
    suffices(authorities, [VAULT], levels, transaction[DELAY_AT]);

function words({ kind, signer, level, account, which, hash, reason, tick, authority }) {
  if (kind === 'tick') return `${tick} ms pass`;
  if (kind === 'updateauth') {
    return `the vault becomes ${authority.threshold} of ${Object.keys(authority.members).join(', ')}`;
  }
  const details = [
    level ?? account ?? `transaction ${which + 1}`,
    kind === 'approve' && hash && `with the hash ${hash.slice(0, 8)}`,
    reason !== undefined && 'with a reason',
  ];
  return `${signer} sends ${kind}: ${details.filter(Boolean).join(' ')}`;
}

function traceTo(path) {
  return path ? [...traceTo(path.earlier), words(path.operation)] : [];
}

/** Checks that cancel, unapprove and invalidate are always possible. The search tries these moves in every state. */
function checkAlwaysPossible({ kind, signer, level, account }, outcome, before, after) {
  if (!before.proposals[KEY] || signer !== (level ?? `${account}@active`)) return;
  if (kind === 'cancel' && account === PROPOSER) {
    assert(outcome === 'done' && !after.proposals[KEY], "the proposer's RAM can be freed");
  }
  const own = (seen) => seen.proposals[KEY].provided.find((each) => each.level === signer);
  if (kind === 'unapprove' && own(before)) assert(outcome === 'done' && !own(after), 'a signer can withdraw');
  if (kind === 'invalidate') {
    assert(
      outcome === 'done' && (own(after)?.time ?? 0) <= after.invalidations[account],
      'a signer can invalidate',
    );
  }
}

/** The next state, or nothing if the move is refused. */
function advance(machine, state, { operation: given, action }) {
  const { rows, seen: before, depth } = state;
  const operation = given.kind === 'propose' ? { ...given, serial: depth } : given;
  const model = state.model.copy();
  const stored = model.proposals[KEY];
  const result = action ? machine.apply(rows, model.now, authorizing(model), action) : { rows, sent: [] };
  if (operation.kind === 'tick') model.now += operation.tick;
  const outcome = operation.kind === 'tick' ? 'done' : model.step(operation);
  assert.equal(
    result.error ?? 'done',
    outcome,
    `the wasm says "${result.error ?? 'done'}", and the model "${outcome}"`,
  );
  if (result.error) {
    state.invariants.check(operation, { outcome, ran: [] }, model.now, before, before);
    return void checkAlwaysPossible(operation, outcome, before, before);
  }

  assert.deepEqual(
    result.sent,
    model.ran.map(() => noteOf(stored.which)),
    'exec sends the stored action, and nothing else sends any',
  );
  const seen = observe(machine, result.rows, model.now, authorizing(model));
  const { proposals, statuses, invalidations } = seen;
  assert.deepEqual(
    { proposals, statuses, invalidations },
    model.expected(),
    "the rows and the status are the model's",
  );
  const invariants = state.invariants.copy();
  invariants.check(operation, { outcome, ran: model.ran }, model.now, before, seen);
  checkAlwaysPossible(operation, outcome, before, seen);
  return { rows: result.rows, seen, model, invariants, depth: depth + 1 };
}

/** Returns the counts, and the `violation` with its `trace` if there is one. */
export function search(wasm, world) {
  // Most moves are refused, and the model throws for each.
  Error.stackTraceLimit = 0;
  const machine = new Machine(wasm);
  const model = Object.assign(new Model({ [VAULT]: world.authorities[0] }), { now: START });
  const seen = observe(machine, new Map(), START, authorizing(model));
  let frontier = [
    { rows: new Map(), seen, model, invariants: new Invariants(model.authorities, seen), depth: 0 },
  ];
  const visited = new Set([fingerprint(frontier[0], world)]);
  const actionMoves = movesOf(world);
  const otherMoves = [
    { kind: 'tick', tick: world.tick },
    ...world.authorities.map((authority) => ({ kind: 'updateauth', level: VAULT, authority })),
  ].map((operation) => ({ operation }));
  // Each invalidation in one block is recorded a millisecond later, so without a limit the search would never end.
  const isInBounds = ({ seen: { invalidations }, model: { now } }) =>
    ACCOUNTS.every((account) => !(invalidations[account] > now + (world.repeats ?? 0)));

  const counts = { states: 1, transitions: 0, depth: 0 };
  for (; frontier.length > 0; counts.depth++) {
    const reached = [];
    while (frontier.length > 0) {
      const state = frontier.pop();
      for (const move of [
        ...actionMoves(state.model.now, state.model.proposals[KEY]?.expiration),
        ...otherMoves,
      ]) {
        const path = { earlier: state.path, operation: move.operation };
        counts.transitions++;
        let next;
        try {
          next = advance(machine, state, move);
        } catch (error) {
          return { ...counts, violation: error.message.split('\n')[0], trace: traceTo(path) };
        }
        if (
          !next ||
          move.isDeadEnd ||
          !isInBounds(next) ||
          visited.add(fingerprint(next, world)).size === counts.states
        ) {
          continue;
        }
        counts.states++;
        reached.push(Object.assign(next, { path }));
      }
    }
    frontier = reached;
  }
  return counts;
}
