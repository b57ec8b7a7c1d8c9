// Asks a history source how the watched proposals ended. It also finds the endings that the rows cannot show, when
// the same transaction is proposed again between two polls.
import { formatTime } from '../../antelope/time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { sleep } from '../../chain/pace.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Store } from '../../msig/store.js';
import { LOOK_BACK_MS, outcomeOf, timelinesWithHash, timeOf } from '../history/ending.js';
import type { Outcome, Period } from '../history/ending.js';
import { readTimelines, settledAt } from '../history/history.js';
import type { Found } from '../history/history.js';
import type { Timeline } from '../history/timelines.js';

/** What a watch knows of one proposal's place in the history. */
export interface Trail extends ProposalId {
  hash: string;
  /** Endings before this belong to earlier proposals. */
  openAt: Period;
  /** The history has shown that it was still open at `openAt`. */
  isConfirmed?: boolean;
  /** Part of its history was missed or is unclear, so only a timeline with its hash can be trusted. */
  needsHash?: boolean;
  proposedIn?: string;
  /** Set once the history shows that it has ended. */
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

const named = (trail: Trail, { timelines }: Found): Timeline[] =>
  timelines.filter(
    ({ proposer, proposal_name }) => proposer === trail.proposer && proposal_name === trail.proposal_name,
  );

const isSince =
  ({ from }: Period) =>
  ({ ended }: Timeline) =>
    !ended || timeOf(ended) >= from;

/** Its own timeline, and then those of the same transaction under the same name. */
function timelinesOf(trail: Trail, found: Found): Timeline[] {
  const { hash, openAt, needsHash } = trail;
  return timelinesWithHash(named(trail, found), found.coverage, hash, needsHash ? undefined : openAt).filter(
    isSince(openAt),
  );
}

export class Outcomes {
  /** @param pause Between two tries, while the source catches up. */
  constructor(
    private readonly endpoint: Endpoint,
    private readonly pause: number,
  ) {}

  /** Brings the trails up to date, and sets `endedAt` on those that have ended. */
  async follow(store: Store, trails: readonly Trail[]): Promise<void> {
    const found = await this.search(store, trails);
    const { since = Infinity } = found.coverage;
    const settled = settledAt(found);
    for (const trail of trails) {
      const [own] = timelinesOf(trail, found);
      trail.proposedIn ??= own?.proposed?.transaction_id;
      if (own?.ended) trail.endedAt = timeOf(own.ended);
      if (own?.ended || settled < trail.openAt.to) continue;
      const last = named(trail, found).filter(isSince(trail.openAt)).at(-1);
      trail.needsHash ||= since > trail.openAt.from || last !== own;
      Object.assign(trail, { openAt: { from: settled + 1, to: settled }, isConfirmed: true });
    }
  }

  /**
   * For proposals that are gone: how each ended, and then how any repeat of it did. It waits a little for the source.
   * @param successors What now has their names. A repeat that is still watched is left to its own trail.
   */
  async endings(
    store: () => Store,
    trails: readonly Trail[],
    successors: readonly Trail[],
  ): Promise<Map<Trail, Ending[]>> {
    const current = store();
    const [{ now }, defers] = await Promise.all([current.view.info(), current.defers()]);
    const endedIn = (trail: Trail, found: Found) => timelinesOf(trail, found).filter(({ ended }) => ended);
    let found = await this.search(current, trails);
    for (
      let tries = 1;
      tries < TRIES && trails.some((trail) => endedIn(trail, found).length === 0);
      tries++
    ) {
      if (found.source === 'trace' && (found.coverage.until ?? 0) >= now) break;
      await sleep(this.pause);
      found = await this.search(store(), trails);
    }
    return new Map(
      trails.map((trail) => {
        const next = successors.find(
          ({ proposal_name, hash }) => proposal_name === trail.proposal_name && hash === trail.hash,
        );
        const own = endedIn(trail, found).filter(
          ({ ended }, i) => i === 0 || !next || (ended && timeOf(ended) < next.openAt.from),
        );
        const last = own.at(-1)?.ended;
        if (next && last) {
          next.openAt = { ...next.openAt, from: Math.max(next.openAt.from, timeOf(last) + 1) };
        }
        const endings = own.map((each, i) => ({
          outcome: outcomeOf(each, defers),
          proposed_in: each.proposed?.transaction_id ?? (i === 0 ? (trail.proposedIn ?? null) : null),
          ended_in: each.ended?.transaction_id ?? null,
        }));
        return [trail, endings];
      }),
    );
  }

  private async search(store: Store, trails: readonly Trail[]): Promise<Found> {
    const { now } = await store.view.info();
    const start = trails.reduce(
      (earliest, { openAt, isConfirmed }) =>
        Math.min(earliest, openAt.from - (isConfirmed ? 0 : LOOK_BACK_MS)),
      now,
    );
    return readTimelines(store, this.endpoint, {
      since: formatTime(Math.max(start, now - LONGEST_SEARCH_MS)),
    });
  }
}
