// Adds two things that the emulator does not have: a Hyperion API, and the system contract's table of stakes.
import { randomBytes } from 'node:crypto';
import { ABI, Serializer } from '@wharfkit/antelope';
import type { Action, APIProvider, APIResponse } from '@wharfkit/antelope';
import type { Emulator } from '../emulator/emulator.js';
import { EmulatorProvider, traceJson } from '../emulator/provider.js';
import { blockAt } from '../emulator/queries.js';
import { numberOf, responseOf, struct, tableOf } from '../internal.js';

type TraceJson = ReturnType<typeof traceJson>;
type Request = Parameters<APIProvider['call']>[0];

const STAKE = { from: 'multisig', to: 'multisig', net_weight: '5.0000 SYS', cpu_weight: '45.0000 SYS' };

const answer = (json: object): APIResponse => responseOf(200, JSON.stringify(json));

export class DemoServices implements APIProvider {
  private readonly node: EmulatorProvider;
  private readonly index: (TraceJson & { block_num: number; receipts: { receiver: string }[] })[] = [];
  private sequence = 0;

  constructor(private readonly emulator: Emulator) {
    this.node = new EmulatorProvider(emulator);
    const system = emulator.state.account('eosio');
    const abi = Serializer.decode({ type: ABI, data: system.abi });
    const row = struct('delegated_bandwidth', {
      from: 'name',
      to: 'name',
      net_weight: 'asset',
      cpu_weight: 'asset',
    });
    const object = ABI.from({
      ...abi.toJSON(),
      structs: [...abi.structs, row],
      tables: [tableOf('delband', row.name)],
    });
    system.abi = Serializer.encode({ object }).array;
  }

  /** Runs a transaction at the emulator's time, which lets the demo create past transactions. */
  transact(actions: readonly Action[], key: string): void {
    this.record(randomBytes(32).toString('hex'), this.emulator.transact(actions, [key]).map(traceJson));
  }

  /** From the first call on, the emulator's clock follows the real time. */
  async call(request: Request): Promise<APIResponse> {
    const { emulator } = this;
    emulator.advance(Math.max(0, Date.now() - emulator.time));
    const { pathname, searchParams } = new URL(request.path, 'http://127.0.0.1');
    const { code, table, scope } = (request.params ?? {}) as Record<string, string>;
    if (pathname === '/v2/history/get_actions') return answer(this.actions(searchParams));
    if (pathname === '/v2/health') {
      return answer({ health: [{ service: 'Elasticsearch', service_data: { missing_blocks: 0 } }] });
    }
    if (code === 'eosio' && table === 'delband') {
      return answer({ rows: scope === String(numberOf(STAKE.from)) ? [STAKE] : [], more: false });
    }
    const response = await this.node.call(request);
    const { processed } = response.json;
    if (pathname === '/v1/chain/send_transaction' && processed) {
      this.record(processed.id, processed.action_traces);
    }
    return response;
  }

  private record(trx_id: string, traces: TraceJson[]): void {
    const { time } = this.emulator;
    const place = { trx_id, block_num: blockAt(time), timestamp: new Date(time).toISOString() };
    for (const trace of traces) {
      const receipt = { receiver: trace.receiver, global_sequence: ++this.sequence };
      if (trace.receiver === trace.act.account) {
        this.index.push({ ...trace, ...place, ...receipt, receipts: [] });
      }
      this.index.at(-1)?.receipts.push(receipt);
    }
  }

  private actions(query: URLSearchParams): object {
    const [code, name] = (query.get('filter') ?? '*:*').split(':');
    const [account, skip] = [query.get('account'), Number(query.get('skip'))];
    const found = this.index.filter(
      ({ act, receipts, block_num }) =>
        ['*', act.account].includes(code ?? '') &&
        ['*', act.name].includes(name ?? '') &&
        (!account || receipts.some(({ receiver }) => receiver === account)) &&
        block_num <= Number(query.get('before') ?? Infinity),
    );
    return {
      actions: found.reverse().slice(skip, skip + Number(query.get('limit') ?? 10)),
      last_indexed_block_time: new Date(this.emulator.time).toISOString(),
    };
  }
}
