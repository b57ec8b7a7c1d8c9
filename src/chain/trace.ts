// What a node says that a transaction did.
import { Bytes, Checksum256 } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { actionOf } from '../antelope/action.js';
import { nameIn, parseInteger } from './answers.js';

/** What the node reports about a transaction that it ran. */
export interface Receipt {
  /** 64 hex digits. */
  transactionId: string;
  /** The change in RAM use, in bytes, summed over all accounts. Negative if RAM was freed. */
  ramDelta: number;
  /** How deeply the inline actions were nested. 0 if there were none. */
  depth: number;
}

/** An action as its own contract ran it, merged with its notifications. */
export interface TracedAction {
  action: Action;
  /** The index of the top-level action that is this action, or that led to it. */
  root: number;
  /** 0 for a top-level action. */
  depth: number;
  /** The contract that sent this action inline. It is the parent's contract, or a contract that the parent notified. */
  sender?: string;
  parent?: TracedAction;
  /** The other accounts that were notified of this action. Each ran its own code, if it has any. */
  notified: string[];
  ramDeltas: { account: string; delta: number }[];
}

export interface Trace {
  receipt: Receipt;
  /** The block in which the node expects the transaction to be. */
  blockNumber: number | undefined;
  /** The CPU that the node billed, in microseconds. */
  cpu?: number;
  /** In the order in which they ran. */
  actions: TracedAction[];
}

interface TraceJson {
  action_ordinal: number;
  creator_action_ordinal: number;
  closest_unnotified_ancestor_action_ordinal: number;
  receiver: string;
  act: {
    account: string;
    name: string;
    authorization: { actor: string; permission: string }[];
    data: unknown;
    hex_data?: string;
  };
  account_ram_deltas: { account: string; delta: number }[];
}

/** A node lists actions in the order in which they were scheduled, but runs them depth first. */
function inRunningOrder(actions: TracedAction[]): TracedAction[] {
  const children = new Map<TracedAction | undefined, TracedAction[]>();
  for (const each of actions) children.set(each.parent, [...(children.get(each.parent) ?? []), each]);
  const below = (parent?: TracedAction): TracedAction[] =>
    (children.get(parent) ?? []).flatMap((each) => [each, ...below(each)]);
  return below();
}

export function parseTrace({
  transaction_id,
  processed,
}: {
  transaction_id: string;
  processed: { block_num?: number; receipt?: { cpu_usage_us?: number }; action_traces: TraceJson[] };
}): Trace {
  const traces = new Map(processed.action_traces.map((trace) => [trace.action_ordinal, trace]));
  const actions = new Map<number, TracedAction>();
  let roots = 0;
  for (const [ordinal, trace] of traces) {
    const { account, name, authorization, data, hex_data } = trace.act;
    const parent = actions.get(trace.closest_unnotified_ancestor_action_ordinal);
    const ramDeltas = trace.account_ram_deltas.map((each) => ({
      account: nameIn(each.account),
      delta: parseInteger(each.delta),
    }));
    if (trace.receiver !== account) {
      parent?.notified.push(nameIn(trace.receiver));
      parent?.ramDeltas.push(...ramDeltas);
      continue;
    }
    actions.set(ordinal, {
      action: actionOf({ account, name, authorization, data: Bytes.from(hex_data ?? (data as string)) }),
      root: parent?.root ?? roots++,
      depth: parent ? parent.depth + 1 : 0,
      sender: traces.get(trace.creator_action_ordinal)?.receiver,
      parent,
      notified: [],
      ramDeltas,
    });
  }
  const all = inRunningOrder([...actions.values()]);
  const receipt = {
    transactionId: String(Checksum256.from(transaction_id)),
    ramDelta: all.flatMap(({ ramDeltas }) => ramDeltas).reduce((sum, { delta }) => sum + delta, 0),
    depth: all.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
  };
  return {
    receipt,
    blockNumber: processed.block_num === undefined ? undefined : parseInteger(processed.block_num),
    cpu: Number(processed.receipt?.cpu_usage_us) || undefined,
    actions: all,
  };
}
