// Follows the proposals that involve one account. A node cannot report what has changed, so three slow loops poll for
// it: one counts every proposer's rows, one reads the proposers in turn, and one runs the probe. When a loop finds a
// change, that proposer is read again at full speed.
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import { MsigError } from '../../antelope/errors.js';
import { count } from '../../antelope/text.js';
import { requireAccount } from '../../chain/directory.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { retryWhile } from '../../chain/retry.js';
import { relatedAccounts } from '../../chain/related-accounts.js';
import { sleep } from '../../chain/pace.js';
import { scopePages } from '../../chain/tables.js';
import { ChainView } from '../../chain/view.js';
import type { ApprovalsRow } from '../../msig/rows.js';
import { SCAN_WIDTH } from '../search.js';
import type { Store } from '../../msig/store.js';
import type { Period } from '../history/ending.js';
import { Fingerprints } from './fingerprints.js';
import { OutcomeFinder } from './outcomes.js';
import { Reporter } from './reporter.js';
import { takeSnapshot } from './snapshot.js';
import type { ProposalSnapshot } from './snapshot.js';
import { Tracker } from './tracker.js';
import type { TrackedEvent, WatchEvent } from './tracker.js';

export interface WatchOptions {
  /** Abort this signal to end the watch. */
  signal?: AbortSignal;
}

/** The pause between two requests while nothing changes, in milliseconds. */
const IDLE_GAP = 1100;
// Once in this many turns, `revisit` reads one proposer's proposals in full, which also detects a changed permission.
const TURNS_PER_READING = 8;
const MAX_LIKELY = 1000;
const GAPS_PER_HISTORY_POLL = 5;
// This is just over half a minute, so that no minute has more than two dry runs.
const GAPS_BETWEEN_PROBES = 28;
// If a node keeps refusing the probe, the pause between two dry runs is multiplied by this.
const BACK_OFF = 8;
// A node may answer with rows from the block that it is still producing.
const MARGIN_MS = 500;

const NO_PROBE =
  'The node refused the dry run that searches all proposals at once, so the watch will read the proposers one by one. The watch will still notice a new proposal quickly. But on a large chain, it can take hours to notice that a proposal was cancelled and replaced with a new one. To avoid that delay, try a different node.';

const manyPagesWords = (pages: number): string =>
  `Searching all proposals takes ${pages} dry runs, and the watch makes two a minute. The watch can therefore take about ${count(Math.ceil(pages / 2), 'minute')} to notice that a proposal was cancelled and replaced with a new one. It will still notice a new proposal quickly.`;

export class Watch {
  private readonly tracker = new Tracker();
  /** Each proposer's number of proposals. */
  private readonly counts = new Map<string, number>();
  /** Each proposer's approval rows that involve the account, as JSON. Proposers with no such rows are left out. */
  private readonly approvalRows = new Map<string, string>();
  /** Proposers who have requested the account's approval before, or are signers of the same multisig. */
  private readonly likely = new Set<string>();
  private readonly next = { any: 0, likely: 0, tracked: 0 };
  private invalidations = '';
  private turn = Promise.resolve();
  private reading = Promise.resolve();
  private readonly down = new Set<'node' | 'history'>();
  private readonly outcomes: OutcomeFinder | undefined;
  private readonly reporter: Reporter;
  private readonly fingerprints: Fingerprints;
  /** How many times an outage of each server has begun or ended. */
  private readonly outageChanges = { node: 0, history: 0 };
  /** How many dry runs in a row have failed. */
  private probeFailures = 0;

  constructor(
    private readonly store: Store,
    private readonly account: string,
    onEvent: (event: WatchEvent) => void,
    history: Endpoint | undefined,
    private readonly signal?: AbortSignal,
    private readonly gap = IDLE_GAP,
  ) {
    this.reporter = new Reporter(onEvent);
    this.fingerprints = new Fingerprints(account);
    this.outcomes = history && new OutcomeFinder(history, gap);
  }

  async run(): Promise<void> {
    const { view } = this.store;
    await requireAccount(view, this.account);
    for (const name of await relatedAccounts(view, this.account)) this.likely.add(name);
    await this.tolerateOutage(() => this.begin());
    let turn = 0;
    const { outcomes } = this;
    await Promise.all([
      this.repeat(() => this.countProposals(this.slow())),
      this.repeat(() => this.revisit(turn++)),
      this.repeat(() => this.probe()),
      outcomes && this.repeat(() => this.follow(outcomes)),
    ]);
  }

  private async repeat(step: () => Promise<void>): Promise<void> {
    while (!this.signal?.aborted) await this.tolerateOutage(step);
  }

  /** Runs the step, and returns undefined if the server failed. Warns once for each outage. */
  private async tolerateOutage<T>(
    step: () => Promise<T>,
    server: 'node' | 'history' = 'node',
  ): Promise<T | undefined> {
    // Several loops run at once. A step that spans the start or the end of an outage says nothing about the present.
    const changes = this.outageChanges[server];
    const isCurrent = () => changes === this.outageChanges[server];
    try {
      const result = await step();
      if (isCurrent() && this.down.delete(server)) this.outageChanges[server]++;
      return result;
    } catch (error) {
      if (this.signal?.aborted) return undefined;
      if (!(error instanceof MsigError)) throw error;
      const loss =
        server === 'history'
          ? ' Until the history API works again, the watch cannot tell whether a proposal was executed or cancelled.'
          : '';
      if (isCurrent() && !this.down.has(server)) {
        this.down.add(server);
        this.outageChanges[server]++;
        this.store.view.connection.warn?.({
          code: 'node_down',
          text: `${error.message} The watch will keep trying.${loss}`,
        });
      }
      return undefined;
    }
  }

  /**
   * This has its own loop, because `repeat` takes each return as proof that the node works, and an idle turn makes no
   * request.
   */
  private async follow(outcomes: OutcomeFinder): Promise<void> {
    for (;;) {
      await this.pause(GAPS_PER_HISTORY_POLL);
      const cursors = this.tracker.proposers.flatMap((proposer) => this.tracker.cursorsOf(proposer));
      if (cursors.length === 0 || this.down.has('node')) continue;
      await this.tolerateOutage(() => outcomes.follow(this.fast(), cursors), 'history');
      const ended = cursors.filter(({ endedAt }) => endedAt !== undefined);
      await this.refresh([...new Set(ended.map(({ proposer }) => proposer))]);
    }
  }

  private async pause(gaps: number): Promise<void> {
    for (let i = 0; i < gaps && !this.signal?.aborted; i++) await sleep(this.gap);
    this.signal?.throwIfAborted();
  }

  private takeTurn(): Promise<void> {
    return (this.turn = this.turn.then(() => (this.signal?.aborted ? undefined : sleep(this.gap))));
  }

  private storeWith(beforeRequest: () => unknown, maxInFlight: number): Store {
    const turn = async () => {
      await beforeRequest();
      this.signal?.throwIfAborted();
    };
    return this.store.withView(
      new ChainView({ ...this.store.view.connection, waitForTurn: turn }, maxInFlight),
    );
  }

  private fast(): Store {
    return this.storeWith(() => {}, SCAN_WIDTH);
  }

  /** Each slow store queues one request at a time, so the loops take turns. */
  private slow(): Store {
    return this.storeWith(() => this.takeTurn(), 1);
  }

  /**
   * This store sends its requests at once. Each request costs the slow loops two turns, which keeps the rate per
   * minute down.
   */
  private immediate(): Store {
    return this.storeWith(() => void [this.takeTurn(), this.takeTurn()], 1);
  }

  /** The probe finds the proposers whose proposals involve the account, so the other proposers need not be read. */
  private async begin(): Promise<void> {
    const store = this.fast();
    const scopes = await store.proposers();
    const counts = new Map(scopes.map(({ scope, rows }) => [scope, rows]));
    const countAs = (proposer: string) => this.counts.set(proposer, counts.get(proposer) as number);
    let pages = 0;
    for (let isDone = counts.size === 0; !isDone; pages++) {
      const read = await this.compareFingerprints(store, [...counts.keys()]);
      read?.forEach(countAs);
      isDone = !read || this.fingerprints.isBetweenPasses;
    }
    if (pages > 2 && this.probeFailures === 0) this.warnOfDelay(manyPagesWords(pages));
    const unread = [...counts.keys()].filter((proposer) => !this.counts.has(proposer));
    await this.refresh(unread);
    unread.forEach(countAs);
  }

  private warnOfDelay(text: string): void {
    this.store.view.connection.warn?.({ code: 'slow_watch', text });
  }

  private async probe(): Promise<void> {
    do await this.pause(GAPS_BETWEEN_PROBES * (this.probeFailures > 1 ? BACK_OFF : 1));
    while (this.counts.size === 0);
    await this.compareFingerprints(this.immediate(), [...this.counts.keys()]);
  }

  /**
   * Makes one dry run, and reads the proposers whose rows changed. Returns the proposers it covered, or undefined if
   * it failed.
   */
  private async compareFingerprints(store: Store, proposers: string[]): Promise<string[] | undefined> {
    const page = await this.fingerprints.nextPage(store, proposers);
    if (!page) {
      // This throws if the node is down, rather than only refusing the probe.
      await store.view.freshInfo();
      if (this.probeFailures++ === 0) this.warnOfDelay(NO_PROBE);
      return undefined;
    }
    this.probeFailures = 0;
    await this.refresh(page.changed);
    // The rows may have come from a back end that lags behind the one that ran the probe.
    page.accept((proposer, proposal) => this.tracker.has(proposer, proposal));
    return page.covered;
  }

  private async countProposals({ view, contract }: Store): Promise<void> {
    const vanished = new Set(this.counts.keys());
    for await (const page of scopePages(view, contract, 'proposal')) {
      const changed = page.filter(
        ({ scope, rows }) => (vanished.delete(scope), this.counts.get(scope) !== rows),
      );
      await this.refresh(changed.map(({ scope }) => scope));
      for (const { scope, rows } of changed) this.counts.set(scope, rows);
    }
    await this.refresh([...new Set([...vanished, ...this.tracker.due((await view.freshInfo()).now)])]);
    for (const scope of vanished) this.counts.delete(scope);
  }

  /**
   * Reads one proposer's rows. Counting is not enough, because the count stays the same when a proposal is approved
   * or replaced.
   */
  private async revisit(turn: number): Promise<void> {
    const store = this.slow();
    const pick = (proposers: string[], queue: keyof Watch['next']) =>
      proposers[this.next[queue]++ % proposers.length];
    if (turn % TURNS_PER_READING === TURNS_PER_READING - 1) {
      const invalidations = String([...(await store.invalidations())]);
      if (invalidations !== this.invalidations) await this.refresh(this.tracker.proposers);
      this.invalidations = invalidations;
      const proposer = pick(this.tracker.proposers, 'tracked');
      if (proposer && this.tracker.differs(proposer, (await this.poll(store, proposer)).seen)) {
        await this.refresh([proposer]);
      }
      return;
    }
    const all = [...this.counts.keys()];
    const likely = all.filter((name) => this.likely.has(name));
    const proposer = turn % 4 === 1 || likely.length === 0 ? pick(all, 'any') : pick(likely, 'likely');
    if (proposer === undefined) return void (await store.view.freshInfo());
    if (
      JSON.stringify(await this.rowsInvolvingAccount(store, proposer)) !==
      (this.approvalRows.get(proposer) ?? '[]')
    ) {
      await this.refresh([proposer]);
    }
  }

  private async rowsInvolvingAccount(store: Store, proposer: string): Promise<ApprovalsRow[]> {
    const isOurs = (level: Level) => splitLevel(level).actor === this.account;
    return (await store.approvalsRows(proposer)).filter(
      ({ requested, provided }) =>
        proposer === this.account || requested.some(isOurs) || provided.some(({ level }) => isOurs(level)),
    );
  }

  /**
   * Reads one proposer's proposals. A tracked proposal is read by name, with retries, before it is treated as gone or
   * replaced.
   */
  private async poll(
    store: Store,
    proposer: string,
  ): Promise<{ seen: Map<string, ProposalSnapshot>; rows: ApprovalsRow[]; readAt?: Period }> {
    const rows = await this.rowsInvolvingAccount(store, proposer);
    const seen = new Map<string, ProposalSnapshot>();
    const names = new Set([...rows.map((row) => row.name), ...this.tracker.namesOf(proposer)]);
    if (names.size === 0) return { seen, rows };
    // The time is read first, so any ending before that time belongs to an earlier proposal.
    const { now } = await store.view.freshInfo();
    const start = Date.now();
    for (const name of names) {
      const id = { proposer, proposal_name: name };
      let tries = 0;
      // A back end that is behind shows fewer approvals, which makes the proposal look as if it was replaced.
      const snapshot = await retryWhile(
        () => takeSnapshot(tries++ === 0 ? store : this.fast(), id, this.account),
        (found) => found !== undefined && this.tracker.isReplaced(id, found),
      );
      if (snapshot) seen.set(name, snapshot);
    }
    return { seen, rows, readAt: { from: now, to: now + Date.now() - start + MARGIN_MS } };
  }

  private async report(proposer: string, changes: TrackedEvent[]): Promise<void> {
    const { outcomes } = this;
    const gone = changes.filter(({ event }) => event.event === 'ended').map(({ cursor }) => cursor);
    const endings =
      outcomes && gone.length > 0
        ? await this.tolerateOutage(
            () => outcomes.endings(() => this.fast(), gone, this.tracker.cursorsOf(proposer)),
            'history',
          )
        : undefined;
    this.reporter.report(changes, endings);
  }

  /** Refreshes run one at a time, so that an older poll's result never overwrites a newer one. */
  private refresh(proposers: string[]): Promise<void> {
    if (proposers.length === 0) return Promise.resolve();
    const store = this.fast();
    const work = async (proposer: string) => {
      const { seen, rows, readAt } = await this.poll(store, proposer);
      // A node that is behind would report old events as new.
      if (store.view.lagWarning) throw store.view.node.fault('node_inconsistent', 'is behind');
      if (rows.length > 0) {
        this.approvalRows.set(proposer, JSON.stringify(rows));
        if (this.likely.size < MAX_LIKELY) this.likely.add(proposer);
      } else this.approvalRows.delete(proposer);
      if (readAt) await this.report(proposer, this.tracker.update(proposer, seen, readAt));
    };
    const done = this.reading.then(async () => {
      const failure = (await Promise.allSettled(proposers.map(work))).find(
        ({ status }) => status === 'rejected',
      );
      if (failure) throw (failure as PromiseRejectedResult).reason;
    });
    this.reading = done.catch(() => {});
    return done;
  }
}
