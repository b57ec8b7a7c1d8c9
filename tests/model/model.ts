// A second, minimal implementation of the contract's rules. It imports nothing, so that it shares no bugs with our code.
// It decides which approvals count from the order of events, whereas the contract compares times.
// Times are in milliseconds, and `delay` and `expiration` in seconds.

export class Refused extends Error {}

function must(condition, error) {
  if (!condition) throw new Refused(error);
}

const actorOf = (level) => level.split('@')[0];

/** Whether these permissions satisfy every declared permission. The authorities here contain no cycles. */
export function suffices(authorities, declared, levels, delay) {
  const met = (level) => {
    if (levels.includes(level)) return true;
    if (!authorities[level]) return false;
    const { threshold, members, waits } = authorities[level];
    let weight = 0;
    for (const member in members) if (met(member)) weight += members[member];
    for (const [seconds, waitWeight] of waits) if (delay >= seconds) weight += waitWeight;
    return weight >= threshold;
  };
  return levels.length > 0 && declared.every(met);
}

export class Model {
  now = 0;
  proposals = {};
  invalidations = {};
  /** The serial numbers of the proposals that the last step ran. */
  ran = [];

  constructor(public authorities) {}

  /** Returns 'done', or the error. A step that fails changes nothing. */
  step(operation) {
    const before = this.copy();
    this.ran = [];
    try {
      this[operation.kind](operation);
      return 'done';
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      Object.assign(this, before);
      return error.message;
    }
  }

  copy() {
    const proposals = Object.fromEntries(
      Object.entries(this.proposals).map(([key, each]) => [key, { ...each }]),
    );
    return Object.assign(new Model(this.authorities), {
      now: this.now,
      proposals,
      invalidations: { ...this.invalidations },
    });
  }

  /** What the chain's rows and statuses must be. */
  expected() {
    const plain = (list) => list.map(({ level, time }) => ({ level, time }));
    const expected = { proposals: {}, statuses: {}, invalidations: this.invalidations };
    for (const [key, { hash, column, description, requested, provided }] of Object.entries(this.proposals)) {
      expected.proposals[key] = {
        hash,
        column,
        description,
        requested: plain(requested),
        provided: plain(provided),
      };
      expected.statuses[key] = this.status(key);
    }
    return expected;
  }

  status(key) {
    const proposal = this.proposals[key];
    const { declared, delay, provided, requested } = proposal;
    const counting = provided.filter((approval) => !approval.isVoid).sort((a, b) => a.time - b.time);
    const enough = (approvals) =>
      suffices(
        this.authorities,
        declared,
        approvals.map(({ level }) => level),
        delay,
      );
    const oldEnough = counting.filter(({ time }) => delay === 0 || this.now - time >= delay * 1000);

    let state = 'pending';
    if (enough(counting)) state = 'waiting';
    if (enough(oldEnough)) state = 'ready';
    if (this.expired(proposal)) state = 'expired';
    const completing = counting.find((_, i) => enough(counting.slice(0, i + 1)));
    return {
      state,
      hash: proposal.hash,
      expiration: proposal.expiration,
      earliest: state === 'waiting' || state === 'ready' ? completing.time + delay * 1000 : null,
      approved: counting.length,
      invalidated: provided.length - counting.length,
      outstanding: requested.length,
    };
  }

  propose(operation) {
    const { key, proposer, signer, levels, declared, delay } = operation;
    must(actorOf(signer) === proposer, 'missing authority');
    must(!this.proposals[key], 'proposal with the same name exists');
    must(!this.expired(operation), 'transaction expired');
    must(!this.expired(operation, this.now + delay * 1000), 'delay ends after the expiration');
    must(suffices(this.authorities, declared, levels, delay), 'transaction authorization failed');
    const requested = [...new Set(levels)].map((level) => ({ level, time: 0 }));
    this.proposals[key] = { ...operation, requested, provided: [], column: null };
  }

  approve({ key, level, signer, hash }) {
    must(signer === level, 'missing authority');
    const proposal = this.find(key);
    must(!hash || hash === proposal.hash, 'hash mismatch');
    must(!this.expired(proposal), 'transaction expired');
    const open = [...proposal.requested, ...proposal.provided.filter(({ isVoid }) => isVoid)];
    must(
      open.some((entry) => entry.level === level),
      'approval is not on the list of requested approvals',
    );
    this.move(proposal, 'provided', { level, time: this.stamp(actorOf(level)) });
    if (proposal.delay > 0) proposal.column = this.status(key).earliest;
  }

  unapprove({ key, level, signer, reason }) {
    must(signer === level, 'missing authority');
    must(Buffer.byteLength(reason ?? '') <= 256, 'reason is longer than 256 bytes');
    const proposal = this.find(key);
    must(
      [...proposal.provided, ...(reason === undefined ? [] : proposal.requested)].some(
        (entry) => entry.level === level,
      ),
      'no approval previously granted',
    );
    this.move(proposal, 'requested', { level, time: this.now });
  }

  cancel({ key, account, signer }) {
    must(actorOf(signer) === account, 'missing authority');
    const proposal = this.find(key);
    must(account === proposal.proposer || this.expired(proposal), 'cannot cancel until expiration');
    delete this.proposals[key];
  }

  exec({ key, account, signer }) {
    must(actorOf(signer) === account, 'missing authority');
    const proposal = this.find(key);
    const { state } = this.status(key);
    must(state !== 'expired', 'transaction expired');
    must(state !== 'pending', 'transaction authorization failed');
    must(state !== 'waiting', 'too early to execute');
    delete this.proposals[key];
    this.ran.push(proposal.serial);
    if (!proposal.inner) return;
    try {
      this[proposal.inner.kind](proposal.inner);
    } catch (error) {
      must(!(error instanceof Refused), `in a proposed action: ${error.message}`);
      throw error;
    }
  }

  invalidate({ account, signer }) {
    must(actorOf(signer) === account, 'missing authority');
    this.invalidations[account] = this.stamp(account);
    for (const proposal of Object.values(this.proposals)) {
      proposal.provided = proposal.provided.map((each) =>
        actorOf(each.level) === account ? { ...each, isVoid: true } : each,
      );
    }
  }

  updateauth({ level, authority }) {
    this.authorities = { ...this.authorities, [level]: authority };
  }

  find(key) {
    must(this.proposals[key], 'proposal not found');
    return this.proposals[key];
  }

  expired({ expiration }, time = this.now) {
    return Math.floor(time / 1000) > expiration;
  }

  stamp(account) {
    return Math.max(this.now, (this.invalidations[account] ?? 0) + 1);
  }

  move(proposal, list, entry) {
    proposal.requested = proposal.requested.filter(({ level }) => level !== entry.level);
    proposal.provided = proposal.provided.filter(({ level }) => level !== entry.level);
    proposal[list].push(entry);
  }
}
