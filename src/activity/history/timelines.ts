// Groups the contract's past actions into one timeline for each proposal. Nothing here calls a node.
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { ProposalId } from '../../msig/actions.js';
import type { ChainPosition, ProposalEvent } from './events.js';

/** Who acted on a proposal, when, and in which transaction. */
export interface TimelineEntry extends ChainPosition {
  /** A permission (`account@permission`) for an approval or a decline. Otherwise an account. */
  by: string;
}

/** @deprecated Use {@link TimelineEntry}. */
export type Deed = TimelineEntry;

/** What happened to one proposal, from its `propose` to its end. */
export interface Timeline extends ProposalId {
  /** Null if the search found neither the `propose` nor an approval that includes the hash. */
  hash: string | null;
  /** What the actions ask for, in one line. Null if the actions were not found. */
  summary: string | null;
  /** Written by the proposer, and not checked. Escape it before you show it. */
  description: string;
  /** `unknown` means that the proposal is gone from the chain, and the history does not show how it ended. */
  outcome: 'executed' | 'cancelled' | 'open' | 'unknown';
  /** Null if the proposal was made before the searched period. Its earlier approvals are then missing too. */
  proposed: TimelineEntry | null;
  /** The approvals that still counted when the proposal ended, or that count now if it is open. */
  approved: TimelineEntry[];
  /** The declines and withdrawals that no later approval replaced. `reason` is null for a plain withdrawal. */
  declined: (TimelineEntry & { reason: string | null })[];
  /** The `exec` or `cancel`. Null if the search found neither. */
  ended: TimelineEntry | null;
  /** Every action that affected the proposal, oldest first. */
  events: (TimelineEntry & { action: ProposalEvent['action'] })[];
}

function applyEvent(
  timeline: Timeline,
  { action, by, hash, text, summary, time, block_num, transaction_id }: ProposalEvent,
): void {
  const entry = { by, time, block_num, transaction_id };
  timeline.events.push({ action, ...entry });
  // The contract has checked an approval's hash, so that hash replaces the one that we computed from the `propose`.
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

/**
 * Groups events into one timeline for each proposal. A name that was used twice gives two timelines.
 * @param events Oldest first.
 */
export function timelinesOf(events: readonly ProposalEvent[]): Timeline[] {
  const all: Timeline[] = [];
  const open = new Map<string, Timeline>();
  for (const event of events) {
    const { id, action, by } = event;
    if (!id) {
      for (const timeline of open.values()) {
        if (timeline.approved.some((each) => splitLevel(each.by).actor === by)) applyEvent(timeline, event);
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
    applyEvent(timeline, event);
    if (timeline.ended) open.delete(key);
  }
  return all;
}
