// Searches a history API for proposals, and checks on the chain that those which look open really are open.
import type { Bytes } from '@wharfkit/antelope';
import { badInput } from '../../antelope/errors.js';
import { BLOCK_INTERVAL_MS } from '../../antelope/limits.js';
import { excerpt } from '../../antelope/text.js';
import { formatTimeOrNull, isDuration, parseTime } from '../../antelope/time.js';
import { blockTime } from '../../chain/block-time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import type { ChainView } from '../../chain/view.js';
import { openHistory } from './apis/open.js';
import type { Coverage, HistoryApi, PastAction } from './apis/history-api.js';
import { retryWhile } from '../../chain/retry.js';
import type { ProposalId } from '../../msig/actions.js';
import { votersIn } from '../../msig/fingerprint.js';
import { hashOf } from '../../msig/rows.js';
import type { ProposalRow } from '../../msig/rows.js';
import type { Store } from '../../msig/store.js';
import { summarizeProposal } from '../../msig/summary.js';
import { eventOf } from './events.js';
import type { ProposalEvent, ReadEvent } from './events.js';
import { timelinesOf } from './timelines.js';
import type { Timeline } from './timelines.js';

/** Which proposals to search for. Without `proposer` and `proposal_name`, all proposals match. */
export interface HistoryQuery extends Partial<ProposalId> {
  /**
   * When the period starts, as an ISO date or as a duration back from now. The default is 30 days for Hyperion, and
   * 30 minutes for the trace API.
   */
  since?: string;
}

export interface ProposalHistory {
  /** The kind of history API that was searched. */
  source: HistoryApi['kind'];
  /** The start of the period that was really searched. Null if the history API has nothing from the requested period. */
  since: string | null;
  /** The end of the period that was really searched. Null if the history API does not say. */
  until: string | null;
  /**
   * True if the contract's `exec` only schedules a deferred transaction. `executed` then does not prove that the
   * actions ran.
   */
  defers: boolean;
  /** Sentences that say what may be missing from the history. */
  notes: string[];
  /** Oldest first. */
  proposals: Timeline[];
}

export const MAX_ACTIONS = 200_000;
// Hyperion may index a block's actions up to this long after it indexes the block.
const INDEXING_MS = 60_000;

export function startOf(since: string | undefined, { defaultSpan }: HistoryApi, now: number): number {
  if (since === undefined) return now - defaultSpan * 1000;
  const time = parseTime(since, now);
  // `parseTime` counts a duration forward from now, but here it must count back.
  const start = isDuration(since) ? 2 * now - time : time;
  if (start > now) {
    throw badInput(
      'invalid_time',
      `${excerpt(since)} is in the future. Give a time in the past, or a duration such as 30m.`,
    );
  }
  return start;
}

/** Gives the real start of the covered period. Hyperion answers for any period, even one that is outside its index. */
export async function coveredSince(
  view: ChainView,
  { since, until = Infinity, firstBlock }: Coverage,
): Promise<number | undefined> {
  if (since === undefined || since > until) return undefined;
  if (firstBlock === undefined) return since;
  const { now, headNumber } = await view.info();
  // Blocks are never closer together than the block interval, so the first indexed block was made no later than this.
  const latest = Math.min(until, now - (headNumber + 1 - firstBlock) * BLOCK_INTERVAL_MS);
  return latest <= since ? since : Math.max(since, (await blockTime(view, firstBlock)) ?? latest);
}

/** Undefined for an action that changes no proposal. */
export function readEvent(store: Store, endpoint: Endpoint, action: PastAction): ReadEvent | undefined {
  let event: ReadEvent | undefined;
  try {
    event = eventOf(action, store.variant === 'cyber.msig');
  } catch (error) {
    throw endpoint
      .fault(
        'node_bad_answer',
        `returned an unreadable ${action.name} action, in transaction ${action.transactionId}`,
      )
      .causedBy(error);
  }
  // If the contract ignores the hash in an approval, that hash proves nothing.
  if (event?.action === 'approve' && !store.checksHash) delete event.hash;
  return event;
}

export function checkEventCount(events: number): void {
  if (events > MAX_ACTIONS) {
    throw badInput(
      'too_large',
      'The history has more than 200,000 actions in that period. Search a shorter period.',
    );
  }
}

function concerns({ proposer, proposal_name }: HistoryQuery, { id }: ProposalEvent): boolean {
  return (
    !id ||
    (id.proposer === (proposer ?? id.proposer) && id.proposal_name === (proposal_name ?? id.proposal_name))
  );
}

/** The result of one search of a history API, before it is checked against the chain. */
export interface SearchResult {
  source: HistoryApi['kind'];
  coverage: Coverage;
  /** Oldest first. */
  timelines: Timeline[];
}

/** Gives the time up to which the search can be trusted to have found everything. */
export function completeUntil({ source, coverage: { until = 0 } }: Omit<SearchResult, 'timelines'>): number {
  return until - (source === 'hyperion' ? INDEXING_MS : 0);
}

const summaryOf = (store: Store, packed: Bytes) => summarizeProposal(store, store.readTransaction(packed));

/**
 * Returns the events oldest first. They do not include the bytes of the proposed transactions, which can be large.
 * @param onProposed Called with each `propose` event and the bytes of its transaction.
 */
export async function readEvents(
  store: Store,
  endpoint: Endpoint,
  query: HistoryQuery,
  onProposed?: (event: ProposalEvent, packed: Bytes) => unknown,
): Promise<Omit<SearchResult, 'timelines'> & { events: ProposalEvent[] }> {
  const api = await openHistory(store.view, endpoint, store.contract);
  const coverage: Coverage = { notes: [] };
  const events: ProposalEvent[] = [];
  for await (const page of api.multisigActions(
    startOf(query.since, api, (await store.view.info()).now),
    coverage,
  )) {
    for (const { packed, ...event } of page.flatMap((action) => readEvent(store, endpoint, action) ?? [])) {
      if (!concerns(query, event)) continue;
      if (packed) await onProposed?.(event, packed);
      checkEventCount(events.push(event));
    }
  }
  return { source: api.kind, coverage, events: events.reverse() };
}

export async function readTimelines(
  store: Store,
  endpoint: Endpoint,
  query: HistoryQuery,
): Promise<SearchResult> {
  const { events, ...found } = await readEvents(store, endpoint, query);
  return { ...found, timelines: timelinesOf(events) };
}

/**
 * Reads the row of a proposal that the history shows as open. Undefined if the name is free, or a later proposal has
 * it.
 */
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
        const row = await retryWhile(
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
