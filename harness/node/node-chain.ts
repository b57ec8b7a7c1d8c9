import { setTimeout as sleep } from 'node:timers/promises';
import { API, FetchProvider, PrivateKey, Transaction } from '@wharfkit/antelope';
import type { Action, Checksum256 } from '@wharfkit/antelope';
import { rawAction, setContract } from '../../src/antelope/builders.js';
import { BLOCK_INTERVAL_MS } from '../../src/antelope/limits.js';
import { pack } from '../../src/chain/pack.js';
import { call } from '../chain.js';
import type { ActionTrace, Chain } from '../chain.js';
import { ApiNode, startProducer } from './nodeos.js';
import type { Producer } from './nodeos.js';
import { savannaTransactions } from './savanna.js';
import { systemContract } from './tools.js';

const FEATURES_AT_BOOT = /^(?!PREACTIVATE_FEATURE)/;

interface Feature {
  feature_digest: string;
  specification: { value: string }[];
}

/** A new chain on loopback, with one producer, eosio.bios, and every protocol feature that its node supports. */
export class NodeChain implements Chain {
  readonly provider: FetchProvider;
  /** Later nodes than Leap 4 run no deferred transactions, and their producers refuse read-only transactions. */
  isLeap4 = false;
  private sent = 0;

  private constructor(
    private readonly daemon: Producer,
    readonly key: PrivateKey,
  ) {
    this.provider = new FetchProvider(daemon.url);
  }

  static async start(port?: number, producers: string[] = []): Promise<NodeChain> {
    const key = PrivateKey.generate('K1');
    const chain = new NodeChain(await startProducer(key, ['eosio', ...producers], port), key);
    await chain.boot();
    return chain;
  }

  get url(): string {
    return this.daemon.url;
  }

  stop(): void {
    this.daemon.stop();
  }

  startApiNode(): Promise<ApiNode> {
    return ApiNode.start(this.daemon);
  }

  async push(actions: Action[], key = this.key): Promise<ActionTrace[]> {
    const { transaction, digest } = await this.transaction(actions);
    const signatures = [key.signDigest(digest)];
    return (await call(this.provider, 'send_transaction', pack(transaction, signatures))).processed
      .action_traces;
  }

  /** If the producer refuses read-only transactions, this uses a dry run. An API node would not have the block being built. */
  async readOnly(action: Action, api?: ApiNode): Promise<ActionTrace[]> {
    if (!this.isLeap4 && !api) {
      const signed = rawAction(String(action.account), String(action.name), 'eosio', action.data);
      const transaction = pack((await this.transaction([signed])).transaction, []);
      return (await call(this.provider, 'compute_transaction', { transaction })).processed.action_traces;
    }
    const object = Transaction.from({
      expiration: 0,
      ref_block_num: 0,
      ref_block_prefix: 0,
      actions: [action],
    });
    const transaction = pack(object, []);
    return (await call((api ?? this).provider, 'send_read_only_transaction', { transaction })).processed
      .action_traces;
  }

  async now(): Promise<number> {
    return Date.parse(`${(await call(this.provider, 'get_info')).head_block_time}Z`) + BLOCK_INTERVAL_MS;
  }

  async wait(milliseconds: number): Promise<void> {
    const until = (await this.now()) + milliseconds;
    while ((await this.now()) < until) await sleep(25);
  }

  private async activate(features: RegExp): Promise<void> {
    // The node lists each feature after those that it depends on.
    const chosen = (await this.features()).filter(({ name }) => features.test(name));
    await this.push(chosen.map(({ digest }) => rawAction('eosio', 'activate', 'eosio', digest)));
    await this.wait(2 * BLOCK_INTERVAL_MS);
  }

  private async features(): Promise<{ name: string; digest: string }[]> {
    const supported: Feature[] = await call(this.provider, '/v1/producer/get_supported_protocol_features');
    return supported.map(({ feature_digest, specification }) => ({
      name: specification[0]?.value ?? '',
      digest: feature_digest,
    }));
  }

  private async transaction(actions: Action[]): Promise<{ transaction: Transaction; digest: Checksum256 }> {
    const info = API.v1.GetInfoResponse.from(await call(this.provider, 'get_info'));
    // Each transaction gets a different expiration, so that the node does not reject a repeated one as a duplicate.
    const transaction = Transaction.from({
      ...info.getTransactionHeader(60 + (this.sent++ % 1000) * 3),
      actions,
    });
    return { transaction, digest: transaction.signingDigest(info.chain_id) };
  }

  private async boot(): Promise<void> {
    this.isLeap4 = (await call(this.provider, 'get_info')).server_version_string.startsWith('v4.');
    while ((await call(this.provider, 'get_info')).head_block_num < 2) await sleep(50);
    const first = (await this.features()).filter(({ name }) => name === 'PREACTIVATE_FEATURE');
    await call(this.provider, '/v1/producer/schedule_protocol_feature_activations', {
      protocol_features_to_activate: first.map(({ digest }) => digest),
    });
    await this.wait(2 * BLOCK_INTERVAL_MS);
    await this.push(setContract('eosio', systemContract('eosio.bios')));
    await this.activate(FEATURES_AT_BOOT);
    if ((await this.features()).some(({ name }) => name === 'SAVANNA')) await this.startSavanna();
  }

  private async startSavanna(): Promise<void> {
    for (const actions of await savannaTransactions(String(this.key.toPublic()))) await this.push(actions);
    // Only blocks that are produced under Savanna have a quorum certificate.
    const hasCertificate = async () => {
      const { head_block_num } = await call(this.provider, 'get_info');
      return (
        'qc_extension' in
        (await call(this.provider, 'get_block', { block_num_or_id: String(head_block_num) }))
      );
    };
    for (let blocks = 0; !(await hasCertificate()); blocks++) {
      if (blocks === 40) throw new Error('The chain does not change over to Savanna.');
      await this.wait(BLOCK_INTERVAL_MS);
    }
  }
}
