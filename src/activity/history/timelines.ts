// One pure function: from the contract's actions to each proposal's life.
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Moment, ProposalEvent } from './events.js';

/** Who acted on a proposal, when, and in which transaction. */
export interface TimelineEntry extends Moment {
  /** A permission (`account@permission`) for an approval or a decline. Otherwise an account. */
  by: string;
}

/** @deprecated Use {@link TimelineEntry}. */
export type Deed = TimelineEntry;

export interface Timeline extends ProposalId {
  /** Null if neither its `propose` nor an approval with a hash was seen. */
  hash: string | null;
  /** What its actions say, in one line. Null if they were not seen. */
  summary: string | null;
  description: string;
  /** `unknown`: it is gone from the chain, and the source does not show how. */
  outcome: 'executed' | 'cancelled' | 'open' | 'unknown';
  /** Null if that was before the search began. Its earlier approvals are then missing too. */
  proposed: TimelineEntry | null;
  /** The approvals that stood at its end, or stand now. */
  approved: TimelineEntry[];
  /** Likewise the levels that said no. The reason is null for a plain withdrawal. */
  declined: (TimelineEntry & { reason: string | null })[];
  ended: TimelineEntry | null;
  /** All that happened to it, in order. */
  events: (TimelineEntry & { action: ProposalEvent['action'] })[];
}

function advance(
  timeline: Timeline,
  { action, by, hash, text, summary, time, block_num, transaction_id }: ProposalEvent,
): void {
  const entry = { by, time, block_num, transaction_id };
  timeline.events.push({ action, ...entry });
  // An approval's hash has been checked by the contract, and so outranks one that we worked out.
  timeline.hash = hash ?? timeline.hash;
  const isOthers = (each: TimelineEntry) => each.by !== by;
  if (action === 'propose') {
    Object.assign(timeline, { proposed: entry, summary: summary ?? null, description: text ?? '' });
  } else if (action === 'invalidate') {
    timeline.approved = timeline.approved.filter((each) => splitLevel(each.by).actor !== by);
  } else if (action === 'exec' || action === 'cancel') {
    Object.assign(timeline, { ended: entry, outcome: action === 'exec' ? 'executed' : 'cancelled' });
  } else {
    timeline.approved = timeline.approved.filter(isOthers).concat(action === 'approve' ? entry : []);
    timeline.declined = timeline.declined
      .filter(isOthers)
      .concat(action === 'approve' ? [] : { ...entry, reason: text ?? null });
  }
}

/** @param events Oldest first. A name that was used twice gives two timelines. */
export function timelinesOf(events: readonly ProposalEvent[]): Timeline[] {
  const all: Timeline[] = [];
  const open = new Map<string, Timeline>();
  for (const event of events) {
    const { id, action, by } = event;
    if (!id) {
      for (const timeline of open.values()) {
        if (timeline.approved.some((each) => splitLevel(each.by).actor === by)) advance(timeline, event);
      }
      continue;
    }
    const key = `${id.proposer} ${id.proposal_name}`;
    let timeline = open.get(key);
    if (!timeline || action === 'propose') {
      if (timeline) timeline.outcome = 'unknown';
      timeline = {
        ...id,
        hash: null,
        summary: null,
        description: '',
        outcome: 'open',
        proposed: null,
        approved: [],
        declined: [],
        ended: null,
        events: [],
      };
      all.push(timeline);
      open.set(key, timeline);
    }
    advance(timeline, event);
    if (timeline.ended) open.delete(key);
  }
  return all;
}
