// Adds two things to a watch's events: how a proposal ended, and whether a new proposal repeats one that has ended.
import type { Ending, HistoryCursor } from './outcomes.js';
import type { TrackedEvent, WatchEvent } from './tracker.js';

const MAX_REMEMBERED = 1000;

export class Reporter {
  /** The proposals that were executed, or may have been. The keys are their hashes. */
  private readonly ended = new Map<string, NonNullable<WatchEvent['repeats']>>();

  constructor(private readonly onEvent: (event: WatchEvent) => void) {}

  report(changes: readonly TrackedEvent[], endings?: ReadonlyMap<HistoryCursor, Ending[]>): void {
    for (const { event, cursor } of changes) {
      if (event.event === 'ended') {
        const unknown = { outcome: null, proposed_in: cursor.proposedIn ?? null, ended_in: null };
        const known = endings?.get(cursor) ?? [];
        for (const ending of known.length > 0 ? known : [unknown]) {
          this.remember(event, ending.outcome);
          this.onEvent({ ...event, ...ending });
        }
      } else {
        const repeats = this.ended.get(event.hash);
        this.onEvent({ ...event, ...(repeats && { repeats }) });
      }
    }
  }

  /**
   * A cancellation is not remembered. It would suggest that a repeat is safe, although the watch may have missed an
   * execution.
   */
  private remember({ hash, proposer, proposal_name }: WatchEvent, outcome: Ending['outcome']): void {
    if (outcome === 'cancelled' || (outcome === null && this.ended.has(hash))) return;
    this.ended.set(hash, { proposer, proposal_name, outcome });
    if (this.ended.size > MAX_REMEMBERED) this.ended.delete(this.ended.keys().next().value as string);
  }
}
