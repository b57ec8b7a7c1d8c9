// The recent history, for reviews. It shows earlier executions and the reasons for declines, which no row can.
import { formatTime } from '../../antelope/time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import type { Store } from '../../msig/store.js';
import type { ProposalEvent } from './events.js';
import { readEvents, settledAt } from './history.js';
import { timelinesOf } from './timelines.js';
import type { Timeline } from './timelines.js';

// After a longer pause it is quicker to begin again.
const LONGEST_PAUSE_MS = 30 * 60_000;

/** It keeps what it has read, so that a caller who polls asks the source only for what is new. */
export class KeptHistory {
  private read: { events: ProposalEvent[]; until: number; since: string | undefined } | undefined;
  private searching: Promise<unknown> = Promise.resolve();

  constructor(private readonly endpoint: Endpoint) {}

  async timelines(store: () => Promise<Store>, since: string | undefined): Promise<Timeline[]> {
    // One search at a time, so that each begins where the last one ended.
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
    this.read = { events, until: Math.max(settledAt(found), kept?.until ?? 0), since };
    return events;
  }
}
