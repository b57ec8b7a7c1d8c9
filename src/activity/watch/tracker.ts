// What a watch knows of the proposals that concern one account, and the events that a new look gives.
import { formatTime, isExpired } from '../../antelope/time.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Sighting } from './sighting.js';

export interface WatchEvent extends ProposalId {
  /** `requested`: it waits for the account's approval. */
  event: 'requested' | 'ready' | 'expiring' | 'expired' | 'ended';
  hash: string;
  expiration: string;
  description: string;
  /** For `ended`. Null without a history source, or if that does not show it. */
  outcome?: 'executed' | 'scheduled' | 'cancelled' | null;
}

interface Tracked extends Sighting {
  /** When to say that it is about to expire. Infinite once that is said. */
  noticeAt: number;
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
  update(proposer: string, seen: ReadonlyMap<string, Sighting>, now: number): WatchEvent[] {
    const events: WatchEvent[] = [];
    const tell = (
      event: WatchEvent['event'],
      proposal_name: string,
      { hash, expiration, description }: Sighting,
    ) =>
      events.push({ event, proposer, proposal_name, hash, expiration: formatTime(expiration), description });
    const known = this.tracked.get(proposer) ?? new Map<string, Tracked>();
    for (const [name, old] of known) {
      if (seen.get(name)?.hash === old.hash) continue;
      tell('ended', name, old);
      known.delete(name);
    }
    for (const [name, sighting] of seen) {
      const { state, isAwaited, expiration } = sighting;
      const old = known.get(name);
      let noticeAt = old?.noticeAt ?? expiration - noticeOf(expiration - now);
      if (state === 'expired') {
        if (old && old.state !== 'expired') tell('expired', name, sighting);
      } else {
        if (isAwaited && !old?.isAwaited) tell('requested', name, sighting);
        if (state === 'ready' && old?.state !== 'ready') tell('ready', name, sighting);
        if (now >= noticeAt) {
          tell('expiring', name, sighting);
          noticeAt = Infinity;
        }
      }
      known.set(name, { ...sighting, noticeAt });
    }
    if (known.size > 0) this.tracked.set(proposer, known);
    else this.tracked.delete(proposer);
    return events;
  }
}
