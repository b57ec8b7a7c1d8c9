// Reads the proposals that were executed in a period, with their approvals and their actions.
import { Name, Serializer, Transaction } from '@wharfkit/antelope';
import type { Action, Bytes } from '@wharfkit/antelope';
import type { ReadEvent } from '../../activity/history/events.js';
import { checkEventCount, readEvent } from '../../activity/history/history.js';
import type { Coverage, HistoryApi, PastAction } from '../../activity/history/apis/history-api.js';
import { LONGEST_TRACE_SPAN_MS } from '../../activity/history/apis/trace-api.js';
import { timelinesOf } from '../../activity/history/timelines.js';
import type { Level } from '../../antelope/authority/permissions.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { titleOf } from '../../msig/actions.js';
import type { ProposalId } from '../../msig/actions.js';
import type { Store } from '../../msig/store.js';

export interface Execution extends ProposalId {
  exec: PastAction;
  /** Null if the `propose` was not found, because earlier approvals could then be missing. */
  approved: Level[] | null;
  actions?: Action[];
  /** The permissions of the ledger's account that the proposal declared. If `actions` is absent, some may be missing. */
  declared?: Level[];
  /** The id that the proposed transaction has if the contract scheduled it as a deferred transaction. */
  scheduledId?: string;
}

// A proposal that ran in the period is searched for up to this long before the period.
const LOOK_BACK_MS = { hyperion: 180 * 24 * 3600_000, trace: 30 * 60_000 };

/** A node clears a deferred transaction's header, and adds an extension that says who scheduled it. */
function scheduledIdOf(proposed: Transaction, id: ProposalId, exec: PastAction): string {
  const names = [id.proposal_name, id.proposer, exec.contract].map(
    (name) => Serializer.encode({ object: Name.from(name) }).hexString,
  );
  return Transaction.from({
    ...proposed,
    expiration: 0,
    ref_block_num: 0,
    ref_block_prefix: 0,
    transaction_extensions: [{ type: 0, data: exec.transactionId + names.join('') }],
  }).id.hexString;
}

/**
 * @param isWanted Chooses the executions to return. The search continues before `since` to find the `propose` of
 * each.
 */
export async function readExecutions(
  store: Store,
  endpoint: Endpoint,
  api: HistoryApi,
  since: number,
  isWanted: (exec: PastAction) => boolean,
): Promise<Execution[]> {
  const { now } = await store.view.info();
  const earliest = Math.max(
    since - LOOK_BACK_MS[api.kind],
    api.kind === 'trace' ? now - LONGEST_TRACE_SPAN_MS : 0,
  );
  const coverage: Coverage = { notes: [] };
  const events: ReadEvent[] = [];
  const execs = new Map<ReadEvent, PastAction>();
  const awaited = new Set<string>();
  const bodies = new Map<string | null | undefined, Bytes>();
  for await (const page of api.multisigActions(Math.min(since, earliest), coverage)) {
    for (const action of page) {
      const read = readEvent(store, endpoint, action);
      if (!read) continue;
      const { packed, ...event } = read;
      checkEventCount(events.push(event));
      const title = event.id ? titleOf(event.id) : '';
      if (event.action === 'exec' && action.time >= since && isWanted(action)) {
        execs.set(event, action);
        awaited.add(title);
      }
      if (event.action === 'propose' && awaited.delete(title) && packed) bodies.set(event.hash, packed);
    }
    if (awaited.size === 0 && (coverage.since ?? Infinity) < since) break;
  }

  // The same name can be executed twice in one transaction, so each `exec` takes the next timeline that ended there.
  const ended = new Map<string, ReturnType<typeof timelinesOf>>();
  for (const timeline of timelinesOf(events.reverse()).filter(({ outcome }) => outcome === 'executed')) {
    const key = `${timeline.ended?.transaction_id} ${titleOf(timeline)}`;
    ended.set(key, [...(ended.get(key) ?? []), timeline]);
  }
  return [...execs].reverse().map(([event, exec]) => {
    const id = event.id as ProposalId;
    const timeline = ended.get(`${exec.transactionId} ${titleOf(id)}`)?.shift();
    const packed = timeline?.proposed ? bodies.get(timeline.hash) : undefined;
    const proposed = packed && store.readTransaction(packed).transaction;
    return {
      ...id,
      exec,
      approved: timeline?.proposed ? timeline.approved.map(({ by }) => by) : null,
      ...(proposed && { actions: proposed.actions, scheduledId: scheduledIdOf(proposed, id, exec) }),
    };
  });
}
