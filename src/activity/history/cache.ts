// Caches the recent history for reviews. The history shows earlier executions and reasons for declines, which the
// tables do not.
import { formatTime } from '../../antelope/time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import type { Store } from '../../msig/store.js';
import type { ProposalEvent } from './events.js';
import { readEvents, completeUntil } from './history.js';
import { timelinesOf } from './timelines.js';
import type { Timeline } from './timelines.js';

// After a longer pause than this, it is quicker to start a new search.
const LONGEST_PAUSE_MS = 30 * 60_000;

/** Remembers the events that it has read, so that a caller who polls asks the history API only for new events. */
export class HistoryCache {
  private read: { events: ProposalEvent[]; until: number; since: string | undefined } | undefined;
  private searching: Promise<unknown> = Promise.resolve();

  constructor(private readonly endpoint: Endpoint) {}

  async timelines(store: () => Promise<Store>, since: string | undefined): Promise<Timeline[]> {
    // Searches run one at a time, so that each begins where the last one ended.
    const events = this.searching.then(async () => this.search(await store(), since));
    this.searching = events.catch(() => {});
    return timelinesOf(await events);
  }

  private async search(store: Store, since: string | undefined): Promise<ProposalEvent[]> {
    const { now } = await store.view.info();
    const { read } = this;
    const kept = read && read.since === since && now - read.until < LONGEST_PAUSE_MS ? read : undefined;
    const start = kept && Math.min(kept.until + 1, now);
    const found = await readEvents(store, this.endpoint, {
      since: start === undefined ? since : formatTime(start),
    });
    const older = kept?.events.filter(({ time }) => Date.parse(time) < (start as number)) ?? [];
    const events = [...older, ...found.events];
    this.read = { events, until: Math.max(completeUntil(found), kept?.until ?? 0), since };
    return events;
  }
}
