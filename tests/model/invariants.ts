// Rules that must be true on the chain, independently of the model. This file tracks only actions that the chain accepted.
import assert from 'node:assert/strict';
import { suffices } from './model.js';

const OWN_REFUSALS = ['transaction expired', 'transaction authorization failed', 'too early to execute'];
const INVALIDATION_ROW = 112 + 16;
const TABLE = 112;

export class Invariants {
  private readonly open = new Map();
  private readonly ran = new Set();
  private firstToInvalidate;

  constructor(
    private authorities,
    private readonly start,
  ) {}

  copy() {
    const open = new Map([...this.open].map(([key, each]) => [key, { ...each, given: new Map(each.given) }]));
    return Object.assign(new Invariants(this.authorities, this.start), {
      open,
      ran: new Set(this.ran),
      firstToInvalidate: this.firstToInvalidate,
    });
  }

  /** `before` and `after` are observations in the block of time `now`. */
  check(operation, { outcome, ran }, now, before, after) {
    const { kind, key } = operation;
    const touched = new Set();
    const hasInner = Boolean(this.open.get(key)?.inner);
    if (outcome === 'done') this.record(operation, now, touched);
    else assert.deepEqual(after, before, 'a refused action changes nothing');

    for (const serial of ran) {
      assert(!this.ran.has(serial), 'nothing runs twice');
      this.ran.add(serial);
    }
    if (kind === 'exec' && before.statuses[key] && outcome !== 'missing authority') {
      // A proposed action can fail with the same message as exec itself, so such a refusal proves nothing.
      const isReady = before.statuses[key].state === 'ready';
      if (!isReady || !hasInner) {
        assert.equal(isReady, !OWN_REFUSALS.includes(outcome), 'status says ready exactly when exec passes');
      }
      assert(isReady || ran.length === 0, 'only what is ready runs');
    }
    for (const [each, { given }] of this.open) {
      assert.equal(
        after.statuses[each].approved,
        given.size,
        "only this proposal's valid approvals count, once each",
      );
    }
    for (const each of new Set([...Object.keys(before.proposals), ...Object.keys(after.proposals)])) {
      if (!touched.has(each)) {
        assert.deepEqual(after.proposals[each], before.proposals[each], 'no other proposal changes');
      }
      if (before.sizes[each] && after.sizes[each]) {
        assert.deepEqual(after.sizes[each], before.sizes[each], 'rows keep their size');
      }
    }
    this.checkRam(operation, before, after);
  }

  private record(operation, now, touched) {
    const { kind, key, level, account } = operation;
    const proposal = this.open.get(key);
    if (key) touched.add(key);
    if (kind === 'propose') this.open.set(key, { ...operation, given: new Map() });
    if (kind === 'approve') proposal.given.set(level, now);
    if (kind === 'unapprove') proposal.given.delete(level);
    if (kind === 'updateauth') this.authorities = { ...this.authorities, [level]: operation.authority };
    if (kind === 'cancel' || kind === 'exec') this.open.delete(key);
    if (kind === 'invalidate') {
      this.firstToInvalidate ??= account;
      for (const { given } of this.open.values()) {
        for (const each of given.keys()) if (each.startsWith(`${account}@`)) given.delete(each);
      }
    }
    if (kind === 'exec') {
      const { given, declared, delay, expiration, inner } = proposal;
      const oldEnough = [...given].filter(([, time]) => now - time >= delay * 1000).map(([each]) => each);
      assert(
        suffices(this.authorities, declared, oldEnough, delay),
        'nothing runs without enough approvals that are old enough',
      );
      assert(now < (expiration + 1) * 1000, 'nothing runs after its expiration');
      if (inner) this.record(inner, now, touched);
    }
  }

  private checkRam({ kind, proposer, account }, before, after) {
    for (const [payer, used] of Object.entries(after.ram)) {
      const mayTake =
        kind === 'propose'
          ? payer === proposer
          : kind === 'invalidate' && payer === account && !before.invalidations[payer];
      assert(mayTake || used <= before.ram[payer], 'only propose and a first invalidate take RAM');
      if ([...this.open.values()].some((proposal) => proposal.proposer === payer)) continue;
      const kept =
        (after.invalidations[payer] ? INVALIDATION_ROW : 0) + (payer === this.firstToInvalidate ? TABLE : 0);
      assert.equal(used, this.start.ram[payer] + kept, "all of a proposal's RAM comes back");
    }
  }
}
