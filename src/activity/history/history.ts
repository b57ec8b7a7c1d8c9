// Searches a history source, and holds what it calls open against the chain.
import type { Bytes } from '@wharfkit/antelope';
import { badInput } from '../../antelope/errors.js';
import { BLOCK_INTERVAL_MS } from '../../antelope/limits.js';
import { excerpt } from '../../antelope/text.js';
import { formatTimeOrNull, isDuration, parseTime } from '../../antelope/time.js';
import { blockTime } from '../../chain/block-time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import type { ChainView } from '../../chain/view.js';
import { openHistory } from './sources/open.js';
import type { Coverage, HistorySource, PastAction } from './sources/source.js';
import { insist } from '../../chain/insist.js';
import type { ProposalId } from '../../msig/actions.js';
import { votersIn } from '../../msig/identity.js';
import { hashOf } from '../../msig/rows.js';
import type { ProposalRow } from '../../msig/rows.js';
import type { Store } from '../../msig/store.js';
import { summarizeProposal } from '../../msig/summary.js';
import { eventOf } from './events.js';
import type { ProposalEvent, ReadEvent } from './events.js';
import { timelinesOf } from './timelines.js';
import type { Timeline } from './timelines.js';

export interface HistoryQuery extends Partial<ProposalId> {
  /** An ISO date, or a duration back from now. By default 30 days for a Hyperion, and 30 minutes for the trace API. */
  since?: string;
}

export interface ProposalHistory {
  source: HistorySource['kind'];
  /** What was really searched. Null where the source does not tell. */
  since: string | null;
  until: string | null;
  /** The contract's `exec` only schedules, so `executed` does not say that the actions ran. */
  defers: boolean;
  notes: string[];
  /** Oldest first. */
  proposals: Timeline[];
}

export const MAX_ACTIONS = 200_000;
// A Hyperion may index a block's actions some time after the block.
const INDEXING_MS = 60_000;

export function startOf(since: string | undefined, { defaultSpan }: HistorySource, now: number): number {
  if (since === undefined) return now - defaultSpan * 1000;
  const time = parseTime(since, now);
  // A duration counts back.
  const start = isDuration(since) ? 2 * now - time : time;
  if (start > now) throw badInput('invalid_time', `${excerpt(since)} has not come yet.`);
  return start;
}

/** A Hyperion answers for any period, also one from before its index began or after it ends. */
export async function coveredSince(
  view: ChainView,
  { since, until = Infinity, firstBlock }: Coverage,
): Promise<number | undefined> {
  if (since === undefined || since > until) return undefined;
  if (firstBlock === undefined) return since;
  const { now, headNumber } = await view.info();
  // Blocks are never closer than their interval, so the first one was made no later than this.
  const latest = Math.min(until, now - (headNumber + 1 - firstBlock) * BLOCK_INTERVAL_MS);
  return latest <= since ? since : Math.max(since, (await blockTime(view, firstBlock)) ?? latest);
}

/** Undefined for an action that changes no proposal. */
export function readEvent(store: Store, endpoint: Endpoint, action: PastAction): ReadEvent | undefined {
  let event: ReadEvent | undefined;
  try {
    event = eventOf(action, store.dialect === 'cyber.msig');
  } catch {
    throw endpoint.fault(
      'node_bad_answer',
      `shows a ${action.name} that makes no sense, in transaction ${action.transactionId}`,
    );
  }
  // If the contract ignores the hash in an approval, that hash proves nothing.
  if (event?.action === 'approve' && !store.checksHash) delete event.hash;
  return event;
}

export function checkEventCount(events: number): void {
  if (events > MAX_ACTIONS) {
    throw badInput('too_large', 'The history has more than 200,000 actions. Look less far back.');
  }
}

function concerns({ proposer, proposal_name }: HistoryQuery, { id }: ProposalEvent): boolean {
  return (
    !id ||
    (id.proposer === (proposer ?? id.proposer) && id.proposal_name === (proposal_name ?? id.proposal_name))
  );
}

/** What one search of a history source gives, before it is held against the chain. */
export interface Found {
  source: HistorySource['kind'];
  coverage: Coverage;
  /** Oldest first. */
  timelines: Timeline[];
}

/** The time up to which the search can be taken to have found everything. */
export function settledAt({ source, coverage: { until = 0 } }: Omit<Found, 'timelines'>): number {
  return until - (source === 'hyperion' ? INDEXING_MS : 0);
}

const summaryOf = (store: Store, packed: Bytes) => summarizeProposal(store, store.readTransaction(packed));

/**
 * The events are oldest first. They do not keep the bytes of the proposed transactions, which can be large.
 * @param onProposed Gets each `propose` with those bytes.
 */
export async function readEvents(
  store: Store,
  endpoint: Endpoint,
  query: HistoryQuery,
  onProposed?: (event: ProposalEvent, packed: Bytes) => unknown,
): Promise<Omit<Found, 'timelines'> & { events: ProposalEvent[] }> {
  const source = await openHistory(store.view, endpoint, store.contract);
  const coverage: Coverage = { notes: [] };
  const events: ProposalEvent[] = [];
  for await (const page of source.pages(
    startOf(query.since, source, (await store.view.info()).now),
    coverage,
  )) {
    for (const { packed, ...event } of page.flatMap((action) => readEvent(store, endpoint, action) ?? [])) {
      if (!concerns(query, event)) continue;
      if (packed) await onProposed?.(event, packed);
      checkEventCount(events.push(event));
    }
  }
  return { source: source.kind, coverage, events: events.reverse() };
}

export async function readTimelines(store: Store, endpoint: Endpoint, query: HistoryQuery): Promise<Found> {
  const { events, ...found } = await readEvents(store, endpoint, query);
  return { ...found, timelines: timelinesOf(events) };
}

/** The row of a timeline that the source calls open. Undefined if the name is free, or belongs to a later proposal. */
async function rowOf(store: Store, timeline: Timeline): Promise<ProposalRow | undefined> {
  const { proposer, proposal_name, hash, approved, declined } = timeline;
  const voted = [...approved, ...declined].map(({ by }) => by);
  const [[row], [approvals]] = await Promise.all([
    store.proposalRows(proposer, proposal_name),
    voted.length > 0 ? store.approvalsRows(proposer, proposal_name) : [],
  ]);
  const keepsVotes = !approvals || voted.every((level) => votersIn(approvals).includes(level));
  return row && hashOf(row) === (hash ?? hashOf(row)) && keepsVotes ? row : undefined;
}

export async function readHistory(
  store: Store,
  endpoint: Endpoint,
  query: HistoryQuery,
): Promise<ProposalHistory> {
  const { source, coverage, events } = await readEvents(store, endpoint, query, async (event, packed) => {
    event.summary = await summaryOf(store, packed);
  });
  const proposals = timelinesOf(events);
  await Promise.all(
    proposals
      .filter(({ outcome }) => outcome === 'open')
      .map(async (timeline) => {
        const row = await insist(
          () => rowOf(store, timeline),
          (found) => !found,
        );
        if (!row) return void (timeline.outcome = 'unknown');
        const summary = await summaryOf(store, row.packed);
        Object.assign(timeline, { hash: hashOf(row), summary, description: row.description });
      }),
  );
  return {
    source,
    since: formatTimeOrNull(await coveredSince(store.view, coverage)),
    until: formatTimeOrNull(coverage.until),
    defers: await store.defers(),
    notes: coverage.notes,
    proposals,
  };
}
