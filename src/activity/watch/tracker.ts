// What a watch knows of the proposals that concern one account, and the events that a new look gives.
import { formatTime, isExpired } from '../../antelope/time.js';
import type { ProposalId } from '../../msig/actions.js';
import { isReplaced } from '../../msig/identity.js';
import type { Period } from '../history/ending.js';
import type { Ending, Trail } from './outcomes.js';
import type { Sighting } from './sighting.js';

export interface WatchEvent extends ProposalId {
  /** `requested`: it waits for the account's approval. */
  event: 'requested' | 'ready' | 'expiring' | 'expired' | 'ended';
  hash: string;
  expiration: string;
  /** What its actions say, in one line. Nothing was simulated for it, so it is not a review. */
  summary: string;
  description: string;
  /** For `ended`. Null without a history source, or if that does not show it. */
  outcome?: Ending['outcome'];
  /** For `ended`: the ids of the transactions that proposed it and that ended it. Null where they are not known. */
  proposed_in?: string | null;
  ended_in?: string | null;
  /** A proposal with the same hash was executed, or ended in an unknown way. Executing this one may do the same thing twice. */
  repeats?: ProposalId & Pick<Ending, 'outcome'>;
}

interface Tracked extends Sighting {
  /** When to say that it is about to expire. Infinite once that is said. */
  noticeAt: number;
  trail: Trail;
}

/** An event, with what it takes to look up the proposal in the history. */
export interface Change {
  event: WatchEvent;
  trail: Trail;
}

const HOUR = 3600 * 1000;

/** A quarter of the time that is left, from half an hour to a day. */
const noticeOf = (left: number): number => Math.min(24 * HOUR, Math.max(HOUR / 2, left / 4));

export class Tracker {
  private readonly tracked = new Map<string, Map<string, Tracked>>();

  get proposers(): string[] {
    return [...this.tracked.keys()];
  }

  namesOf(proposer: string): string[] {
    return [...(this.tracked.get(proposer)?.keys() ?? [])];
  }

  has(proposer: string, { name, expiration }: { name: string; expiration: number }): boolean {
    return this.tracked.get(proposer)?.get(name)?.expiration === expiration;
  }

  trailsOf(proposer: string): Trail[] {
    return [...(this.tracked.get(proposer)?.values() ?? [])].map(({ trail }) => trail);
  }

  /** Whether the rows show another proposal than the one that is tracked under this name. */
  isReplaced({ proposer, proposal_name }: ProposalId, sighting: Sighting): boolean {
    const old = this.tracked.get(proposer)?.get(proposal_name);
    return old !== undefined && isReplaced(old, sighting);
  }

  /** Those with a proposal for which the clock alone has brought news. */
  due(now: number): string[] {
    const isDue = ({ state, noticeAt, expiration, earliestExecTime = Infinity }: Tracked) =>
      state !== 'expired' &&
      (now >= noticeAt || isExpired(expiration, now) || (state === 'waiting' && now >= earliestExecTime));
    return [...this.tracked]
      .filter(([, proposals]) => [...proposals.values()].some(isDue))
      .map(([proposer]) => proposer);
  }

  differs(proposer: string, seen: ReadonlyMap<string, Sighting>): boolean {
    const gist = (all?: ReadonlyMap<string, Sighting>) =>
      String([...(all ?? [])].map(([name, each]) => [name, each.hash, each.state, each.isAwaited]).sort());
    return gist(seen) !== gist(this.tracked.get(proposer));
  }

  /** @param seen All of the proposer's that concern the account. */
  update(proposer: string, seen: ReadonlyMap<string, Sighting>, readAt: Period): Change[] {
    const now = readAt.from;
    const changes: Change[] = [];
    const tell = (event: WatchEvent['event'], { hash, expiration, summary, description, trail }: Tracked) => {
      const { proposal_name } = trail;
      changes.push({
        event: {
          event,
          proposer,
          proposal_name,
          hash,
          expiration: formatTime(expiration),
          summary,
          description,
        },
        trail,
      });
    };
    const known = this.tracked.get(proposer) ?? new Map<string, Tracked>();
    for (const [name, old] of known) {
      const sighting = seen.get(name);
      // The rows that were read after an ending belong to a later proposal, however alike they are.
      if (sighting && !isReplaced(old, sighting) && now <= (old.trail.endedAt ?? Infinity)) continue;
      tell('ended', old);
      known.delete(name);
    }
    for (const [name, sighting] of seen) {
      const { state, isAwaited, expiration } = sighting;
      const old = known.get(name);
      const current = {
        ...sighting,
        noticeAt: old?.noticeAt ?? expiration - noticeOf(expiration - now),
        trail: old?.trail ?? { proposer, proposal_name: name, hash: sighting.hash, openAt: readAt },
      };
      if (state === 'expired') {
        if (old && old.state !== 'expired') tell('expired', current);
      } else {
        if (isAwaited && !old?.isAwaited) tell('requested', current);
        if (state === 'ready' && old?.state !== 'ready') tell('ready', current);
        if (now >= current.noticeAt) {
          tell('expiring', current);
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
