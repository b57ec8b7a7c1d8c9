// Asks a history API how the watched proposals ended. This also finds an ending that the tables cannot show, because
// the same transaction was proposed again between two polls.
import { formatTime } from '../../antelope/time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { sleep } from '../../chain/pace.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Store } from '../../msig/store.js';
import { LOOK_BACK_MS, outcomeOf, timelinesWithHash, timeOf } from '../history/ending.js';
import type { Outcome, Period } from '../history/ending.js';
import { readTimelines, completeUntil } from '../history/history.js';
import type { SearchResult } from '../history/history.js';
import type { Timeline } from '../history/timelines.js';

/** How far the watch has followed one proposal through the history. */
export interface HistoryCursor extends ProposalId {
  hash: string;
  /** When the proposal was last known to be open. Endings before this belong to earlier proposals. */
  openAt: Period;
  /** The history has shown that the proposal was still open at `openAt`. */
  isConfirmed?: boolean;
  /** Part of the proposal's history was missed or is unclear, so only a timeline with the same hash can be trusted. */
  needsHash?: boolean;
  /** The id of the transaction that made the proposal. */
  proposedIn?: string;
  /** Set once the history shows that the proposal has ended. */
  endedAt?: number;
}

export interface Ending {
  outcome: Outcome | null;
  proposed_in: string | null;
  ended_in: string | null;
}

// After a long outage, the trace API would take too long to read.
const LONGEST_SEARCH_MS = 3600 * 1000;
const TRIES = 6;

const named = (cursor: HistoryCursor, { timelines }: SearchResult): Timeline[] =>
  timelines.filter(
    ({ proposer, proposal_name }) => proposer === cursor.proposer && proposal_name === cursor.proposal_name,
  );

const isSince =
  ({ from }: Period) =>
  ({ ended }: Timeline) =>
    !ended || timeOf(ended) >= from;

/** Gives the proposal's own timeline, followed by any later timelines with the same name and hash. */
function timelinesOf(cursor: HistoryCursor, found: SearchResult): Timeline[] {
  const { hash, openAt, needsHash } = cursor;
  return timelinesWithHash(named(cursor, found), found.coverage, hash, needsHash ? undefined : openAt).filter(
    isSince(openAt),
  );
}

export class OutcomeFinder {
  /** @param pause How long to wait between two tries while the history API catches up, in milliseconds. */
  constructor(
    private readonly endpoint: Endpoint,
    private readonly pause: number,
  ) {}

  /** Brings the cursors up to date, and sets `endedAt` for each proposal that has ended. */
  async follow(store: Store, cursors: readonly HistoryCursor[]): Promise<void> {
    const found = await this.search(store, cursors);
    const { since = Infinity } = found.coverage;
    const complete = completeUntil(found);
    for (const cursor of cursors) {
      const [own] = timelinesOf(cursor, found);
      cursor.proposedIn ??= own?.proposed?.transaction_id;
      if (own?.ended) cursor.endedAt = timeOf(own.ended);
      if (own?.ended || complete < cursor.openAt.to) continue;
      const last = named(cursor, found).filter(isSince(cursor.openAt)).at(-1);
      cursor.needsHash ||= since > cursor.openAt.from || last !== own;
      Object.assign(cursor, { openAt: { from: complete + 1, to: complete }, isConfirmed: true });
    }
  }

  /**
   * Finds how each proposal that is gone ended, followed by the endings of any repeats of it. Retries for a short
   * time if the history API is behind.
   * @param successors The proposals that now have those names. A repeat that is still being watched is reported
   * separately.
   */
  async endings(
    store: () => Store,
    cursors: readonly HistoryCursor[],
    successors: readonly HistoryCursor[],
  ): Promise<Map<HistoryCursor, Ending[]>> {
    const current = store();
    const [{ now }, defers] = await Promise.all([current.view.info(), current.defers()]);
    const endedIn = (cursor: HistoryCursor, found: SearchResult) =>
      timelinesOf(cursor, found).filter(({ ended }) => ended);
    let found = await this.search(current, cursors);
    for (
      let tries = 1;
      tries < TRIES && cursors.some((cursor) => endedIn(cursor, found).length === 0);
      tries++
    ) {
      if (found.source === 'trace' && (found.coverage.until ?? 0) >= now) break;
      await sleep(this.pause);
      found = await this.search(store(), cursors);
    }
    return new Map(
      cursors.map((cursor) => {
        const next = successors.find(
          ({ proposal_name, hash }) => proposal_name === cursor.proposal_name && hash === cursor.hash,
        );
        const own = endedIn(cursor, found).filter(
          ({ ended }, i) => i === 0 || !next || (ended && timeOf(ended) < next.openAt.from),
        );
        const last = own.at(-1)?.ended;
        if (next && last) {
          next.openAt = { ...next.openAt, from: Math.max(next.openAt.from, timeOf(last) + 1) };
        }
        const endings = own.map((each, i) => ({
          outcome: outcomeOf(each, defers),
          proposed_in: each.proposed?.transaction_id ?? (i === 0 ? (cursor.proposedIn ?? null) : null),
          ended_in: each.ended?.transaction_id ?? null,
        }));
        return [cursor, endings];
      }),
    );
  }

  private async search(store: Store, cursors: readonly HistoryCursor[]): Promise<SearchResult> {
    const { now } = await store.view.info();
    const start = cursors.reduce(
      (earliest, { openAt, isConfirmed }) =>
        Math.min(earliest, openAt.from - (isConfirmed ? 0 : LOOK_BACK_MS)),
      now,
    );
    return readTimelines(store, this.endpoint, {
      since: formatTime(Math.max(start, now - LONGEST_SEARCH_MS)),
    });
  }
}
