// How a proposal that is gone ended.
import { MsigError, NodeError } from '../../antelope/errors.js';
import { formatTime } from '../../antelope/time.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { openHistory } from './sources/open.js';
import type { Coverage } from './sources/source.js';
import { BEHIND_MS } from '../../chain/view.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Store } from '../../msig/store.js';
import type { ProposalEvent } from './events.js';
import { search } from './history.js';
import type { HistoryQuery } from './history.js';

/** The `exec` or `cancel` of a proposal that is gone, if that is the last that the source shows of its name. */
async function findEnd(
  store: Store,
  endpoint: Endpoint,
  query: HistoryQuery & ProposalId,
): Promise<{ end?: ProposalEvent; coverage: Coverage }> {
  const source = await openHistory(store.view, endpoint, store.contract);
  const coverage: Coverage = { notes: [] };
  for await (const event of search(store, endpoint, source, query, coverage)) {
    if (event.id) return { end: ['exec', 'cancel'].includes(event.action) ? event : undefined, coverage };
  }
  return { coverage };
}

async function outcomeOf(
  store: Store,
  { action }: ProposalEvent,
): Promise<'executed' | 'scheduled' | 'cancelled'> {
  if (action === 'cancel') return 'cancelled';
  return (await store.defers()) ? 'scheduled' : 'executed';
}

/** For a proposal that is gone. A source that fails is only a reason why nothing can be said. */
export async function endingAdvice(
  store: Store,
  endpoint: Endpoint,
  query: HistoryQuery & ProposalId,
): Promise<string[]> {
  const { end, coverage } = await findEnd(store, endpoint, query).catch((error: unknown) => {
    if (!(error instanceof NodeError)) throw error;
    return { end: undefined, coverage: { notes: [error.message] } as Coverage };
  });
  const { since, until, notes } = coverage;
  if (!end) {
    return [
      `The history does not show how it ended${since === undefined ? '' : `, as far back as ${formatTime(since)}`}.`,
      ...notes,
    ];
  }
  const verb = await outcomeOf(store, end);
  const isBehind = until === undefined || (await store.view.info()).now - until > BEHIND_MS;
  return [
    `It was ${verb} by ${end.by} at ${end.time}, in transaction ${end.transaction_id}.`,
    ...(isBehind
      ? [
          `The source may be behind${until === undefined ? '' : `, as it ends at ${formatTime(until)}`}, so that could be an earlier proposal of this name.`,
        ]
      : []),
  ];
}

/** How a proposal that has just gone ended. Null if the source does not show that yet. */
export async function recentOutcome(
  store: Store,
  endpoint: Endpoint,
  id: ProposalId,
): Promise<'executed' | 'scheduled' | 'cancelled' | null> {
  const query = { proposer: id.proposer, proposal_name: id.proposal_name, since: '5m' };
  const { now } = await store.view.info();
  const { end, coverage } = await findEnd(store, endpoint, query).catch((error: unknown) => {
    if (error instanceof MsigError) return { end: undefined, coverage: undefined };
    throw error;
  });
  return end && now - (coverage.until ?? 0) < BEHIND_MS ? outcomeOf(store, end) : null;
}
