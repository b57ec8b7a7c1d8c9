// Remembers the proposals that involve the watched account, and turns each new poll into events.
import type { Level } from '../../antelope/authority/permissions.js';
import { formatTime, isExpired } from '../../antelope/time.js';
import type { ProposalId } from '../../msig/actions.js';
import { isReplaced } from '../../msig/fingerprint.js';
import type { Period } from '../history/ending.js';
import type { Ending, HistoryCursor } from './outcomes.js';
import type { ProposalSnapshot } from './snapshot.js';

/** Something that happened to a proposal that involves the watched account. */
export interface WatchEvent extends ProposalId {
  /**
   * `requested`: the proposal requests the account's approval. `ready`: it can be executed. `expiring`: it will
   * expire soon. `expired`: it can no longer be executed. `ended`: it was executed or cancelled.
   */
  event: 'requested' | 'ready' | 'expiring' | 'expired' | 'ended';
  hash: string;
  /** An ISO time in UTC. */
  expiration: string;
  /** What the actions ask for, in one line. No dry run was made for it, so it is not a review. */
  summary: string;
  /** Written by the proposer, and not checked. Escape it before you show it. */
  description: string;
  /** For `requested`: the account's time lock gates that are requested. A gate adds its weight without approving. */
  gates?: Level[];
  /** For `ended`: how the proposal ended. Null if there is no history API, or if the history does not show it. */
  outcome?: Ending['outcome'];
  /** For `ended`: the id of the transaction that made the proposal. Null if it is unknown. */
  proposed_in?: string | null;
  /** For `ended`: the id of the transaction that ended the proposal. Null if it is unknown. */
  ended_in?: string | null;
  /**
   * An earlier proposal with the same hash that was executed, or may have been. Executing this one may do the same
   * thing twice.
   */
  repeats?: ProposalId & Pick<Ending, 'outcome'>;
}

interface TrackedProposal extends ProposalSnapshot {
  /** When to report that the proposal is about to expire. Infinity once that has been reported. */
  noticeAt: number;
  cursor: HistoryCursor;
}

/** An event, with the data needed to look up its proposal in the history. */
export interface TrackedEvent {
  event: WatchEvent;
  cursor: HistoryCursor;
}

const HOUR = 3600 * 1000;

/** How long before the expiration to warn: a quarter of the time left, but at least half an hour and at most a day. */
const noticePeriodOf = (left: number): number => Math.min(24 * HOUR, Math.max(HOUR / 2, left / 4));

export class Tracker {
  private readonly tracked = new Map<string, Map<string, TrackedProposal>>();

  get proposers(): string[] {
    return [...this.tracked.keys()];
  }

  namesOf(proposer: string): string[] {
    return [...(this.tracked.get(proposer)?.keys() ?? [])];
  }

  has(proposer: string, { name, expiration }: { name: string; expiration: number }): boolean {
    return this.tracked.get(proposer)?.get(name)?.expiration === expiration;
  }

  cursorsOf(proposer: string): HistoryCursor[] {
    return [...(this.tracked.get(proposer)?.values() ?? [])].map(({ cursor }) => cursor);
  }

  /** Whether the snapshot shows a different proposal from the one that is tracked under this name. */
  isReplaced({ proposer, proposal_name }: ProposalId, snapshot: ProposalSnapshot): boolean {
    const old = this.tracked.get(proposer)?.get(proposal_name);
    return old !== undefined && isReplaced(old, snapshot);
  }

  /** Lists the proposers with a proposal that is about to expire, has expired, or has reached the end of its delay. */
  due(now: number): string[] {
    const isDue = ({ state, noticeAt, expiration, earliestExecTime = Infinity }: TrackedProposal) =>
      state !== 'expired' &&
      (now >= noticeAt || isExpired(expiration, now) || (state === 'waiting' && now >= earliestExecTime));
    return [...this.tracked]
      .filter(([, proposals]) => [...proposals.values()].some(isDue))
      .map(([proposer]) => proposer);
  }

  differs(proposer: string, seen: ReadonlyMap<string, ProposalSnapshot>): boolean {
    const digest = (all?: ReadonlyMap<string, ProposalSnapshot>) =>
      String([...(all ?? [])].map(([name, each]) => [name, each.hash, each.state, each.isAwaited]).sort());
    return digest(seen) !== digest(this.tracked.get(proposer));
  }

  /** @param seen All of the proposer's proposals that involve the account. */
  update(proposer: string, seen: ReadonlyMap<string, ProposalSnapshot>, readAt: Period): TrackedEvent[] {
    const now = readAt.from;
    const changes: TrackedEvent[] = [];
    const emit = (
      event: WatchEvent['event'],
      { hash, expiration, summary, description, gates, cursor }: TrackedProposal,
    ) => {
      const { proposal_name } = cursor;
      changes.push({
        event: {
          event,
          proposer,
          proposal_name,
          hash,
          expiration: formatTime(expiration),
          summary,
          description,
          ...(event === 'requested' && gates.length > 0 && { gates }),
        },
        cursor,
      });
    };
    const known = this.tracked.get(proposer) ?? new Map<string, TrackedProposal>();
    for (const [name, old] of known) {
      const snapshot = seen.get(name);
      // Rows that were read after the proposal ended belong to a later proposal, even if they look the same.
      if (snapshot && !isReplaced(old, snapshot) && now <= (old.cursor.endedAt ?? Infinity)) continue;
      emit('ended', old);
      known.delete(name);
    }
    for (const [name, snapshot] of seen) {
      const { state, isAwaited, expiration } = snapshot;
      const old = known.get(name);
      const current = {
        ...snapshot,
        noticeAt: old?.noticeAt ?? expiration - noticePeriodOf(expiration - now),
        cursor: old?.cursor ?? { proposer, proposal_name: name, hash: snapshot.hash, openAt: readAt },
      };
      if (state === 'expired') {
        if (old && old.state !== 'expired') emit('expired', current);
      } else {
        if (isAwaited && !old?.isAwaited) emit('requested', current);
        if (state === 'ready' && old?.state !== 'ready') emit('ready', current);
        if (now >= current.noticeAt) {
          emit('expiring', current);
          current.noticeAt = Infinity;
        }
      }
      known.set(name, current);
    }
    if (known.size > 0) this.tracked.set(proposer, known);
    else this.tracked.delete(proposer);
    return changes;
  }
}
