import { PackedTransaction } from '@wharfkit/antelope';
import type { APIProvider, APIResponse, PackedTransactionType } from '@wharfkit/antelope';
import { BLOCK_INTERVAL_MS } from '../antelope/limits.js';
import type { Mode } from './context.js';
import type { Emulator, Trace } from './emulator.js';
import { ChainException, chainAssert } from './errors.js';
import { blockAt, CHAIN_ID, queries } from './queries.js';

const hex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');

/** The parts of a node's action trace that the emulator can fill. */
export function traceJson({ ordinal, ancestor, creator, receiver, action, returnValue, ramDeltas }: Trace) {
  const authorization = action.authorization.map(({ actor, permission }) => ({
    actor: String(actor),
    permission: String(permission),
  }));
  const act = { account: String(action.account), name: String(action.name), authorization };
  return {
    action_ordinal: ordinal,
    creator_action_ordinal: creator,
    closest_unnotified_ancestor_action_ordinal: ancestor,
    receiver,
    act: { ...act, data: hex(action.data.array) },
    return_value_hex_data: hex(returnValue),
    account_ram_deltas: [...ramDeltas].map(([account, delta]) => ({ account, delta })),
  };
}

/** Answers the calls that the client uses, so that it cannot tell the emulator from a node. */
export class EmulatorProvider implements APIProvider {
  private readonly endpoints: Record<string, (params: never) => unknown>;
  /** Each transaction's block, and its top-level actions. */
  private readonly applied = new Map<string, { block: number; actions: object[] }>();
  /** Each block's transactions, as the trace API gives them. */
  private readonly traces = new Map<number, object[]>();
  private sequence = 0;
  private readonly firstBlock: number;

  constructor(private readonly emulator: Emulator) {
    this.firstBlock = blockAt(emulator.time) - 1;
    type Wrapped = { transaction: PackedTransactionType };
    this.endpoints = {
      ...queries(emulator.state),
      get_block: ({ block_num_or_id }: { block_num_or_id: string }) => this.block(Number(block_num_or_id)),
      send_transaction: (packed: PackedTransactionType) => this.send(packed, 'write'),
      compute_transaction: ({ transaction }: Wrapped) => this.send(transaction, 'dry-run'),
    };
  }

  async call({ path, params }: { path: string; params?: unknown }): Promise<APIResponse> {
    const respond = (status: number, body: unknown): APIResponse => {
      const text = JSON.stringify(body);
      return { status, text, json: JSON.parse(text), headers: {} };
    };
    if (path === '/v1/trace_api/get_block') {
      return respond(...this.blockTrace(params as { block_num: number }));
    }
    const name = path.replace('/v1/chain/', '');
    const endpoint = Object.hasOwn(this.endpoints, name) ? this.endpoints[name] : undefined;
    if (!endpoint) return respond(404, { code: 404, message: 'Not Found' });
    try {
      return respond(200, endpoint(JSON.parse(JSON.stringify(params ?? {})) as never));
    } catch (error) {
      if (!(error instanceof ChainException)) throw error;
      const { code, exception, what, message } = error;
      return respond(500, { code: 500, error: { code, name: exception, what, details: [{ message }] } });
    }
  }

  /** The clock does not move by itself, so a request for the pending block finishes that block. */
  private block(block_num: number): unknown {
    const pending = blockAt(this.emulator.time);
    chainAssert(block_num <= pending, 'unknown_block_exception', `Could not find block: ${block_num}`);
    if (block_num === pending) this.emulator.advance();
    const transactions = [...this.applied]
      .filter(([, { block }]) => block === block_num)
      .map(([id, { actions }]) => ({ status: 'executed', trx: { id, transaction: { actions } } }));
    return { block_num, timestamp: this.timeOf(block_num).slice(0, -1), transactions };
  }

  private timeOf(block: number): string {
    return new Date(
      this.emulator.time - (blockAt(this.emulator.time) - block) * BLOCK_INTERVAL_MS,
    ).toISOString();
  }

  private blockTrace({ block_num: number }: { block_num: number }): [status: number, body: unknown] {
    if (number >= blockAt(this.emulator.time) || number < this.firstBlock) {
      return [404, { code: 404, message: 'Trace API: block trace missing' }];
    }
    return [200, { number, timestamp: this.timeOf(number), transactions: this.traces.get(number) ?? [] }];
  }

  private record(id: string, block: number, traces: Trace[]): void {
    const listed = traces.filter(({ creator }) => creator === 0).map((trace) => traceJson(trace).act);
    this.applied.set(id, { block, actions: listed });
    const actions = traces
      .map(traceJson)
      .map(({ receiver, act: { account, name, authorization, data } }) => ({
        global_sequence: ++this.sequence,
        receiver,
        account,
        action: name,
        authorization: authorization.map(({ actor, permission }) => ({ account: actor, permission })),
        data,
      }));
    this.traces.set(block, [...(this.traces.get(block) ?? []), { id, status: 'executed', actions }]);
  }

  private send(json: PackedTransactionType, mode: Exclude<Mode, 'read-only'>): unknown {
    const packed = PackedTransaction.from(json);
    const transaction = packed.getTransaction();
    const id = String(transaction.id);
    const { time, limits } = this.emulator.state;
    const plain = Number(transaction.delay_sec) === 0 && transaction.context_free_actions.length === 0;
    chainAssert(plain, 'transaction_exception', 'the emulator runs no delayed or context-free transaction');
    chainAssert(
      transaction.expiration.toMilliseconds() >= time,
      'expired_tx_exception',
      'transaction has expired',
    );
    const fits = packed.packed_trx.length < limits.maxTransactionSize;
    chainAssert(fits, 'tx_net_usage_exceeded', 'transaction net usage is too high');
    chainAssert(!this.applied.has(id), 'tx_duplicate', `duplicate transaction ${id}`);
    const keys = packed.signatures.map((signature) =>
      String(signature.recoverDigest(transaction.signingDigest(CHAIN_ID))),
    );
    const traces = this.emulator.transact(transaction.actions, keys, mode);
    const block_num = blockAt(time);
    if (mode === 'write') this.record(id, block_num, traces);
    return {
      transaction_id: id,
      processed: { id, block_num, action_traces: traces.map(traceJson), except: null },
    };
  }
}
