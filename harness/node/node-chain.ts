import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { API, FetchProvider, PrivateKey, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { BLOCK_INTERVAL_MS } from '../../src/antelope/limits.js';
import { pack } from '../../src/chain/pack.js';
import { rawAction, setContract } from '../builders.js';
import { call } from '../chain.js';
import type { ActionTrace, Chain } from '../chain.js';
import { startDaemon } from './daemon.js';
import type { Daemon } from './daemon.js';
import { systemContract } from './tools.js';

// Savanna needs finalizers, and the older eosio.msig, a peer in some tests, needs deferred transactions.
const FEATURES_LEFT_OFF = /^(SAVANNA|DISABLE_DEFERRED_TRXS)/;

interface Feature {
  feature_digest: string;
  specification: { value: string }[];
}

function nodeosOptions(folder: string, key: PrivateKey): string[] {
  const publicKey = key.toPublic().toLegacyString();
  const genesis = join(folder, 'genesis.json');
  writeFileSync(
    genesis,
    JSON.stringify({ initial_timestamp: '2020-01-01T00:00:00.000', initial_key: publicKey }),
  );
  return [
    ['--enable-stale-production', '--producer-name', 'eosio', '--genesis-json', genesis],
    ['--signature-provider', `${publicKey}=KEY:${key.toWif()}`],
    ['--plugin', 'eosio::chain_api_plugin', '--plugin', 'eosio::producer_api_plugin'],
    ['--p2p-listen-endpoint', '127.0.0.1:0', '--resource-monitor-not-shutdown-on-threshold-exceeded'],
    // Large proposals, on a machine that may be busy.
    ['--max-transaction-time', '150', '--max-body-size', '8388608', '--abi-serializer-max-time-ms', '5000'],
    ['--http-max-response-time-ms', '5000'],
    // Tests are refused on purpose, many times in a block.
    ['--subjective-account-max-failures', '1000000'],
  ].flat();
}

/** A freshly booted single-producer chain on loopback, under eosio.bios. */
export class NodeChain implements Chain {
  readonly provider: FetchProvider;
  private sent = 0;

  private constructor(
    private readonly daemon: Daemon,
    readonly key: PrivateKey,
  ) {
    this.provider = new FetchProvider(daemon.url);
  }

  static async start(port?: number): Promise<NodeChain> {
    const key = PrivateKey.generate('K1');
    const chain = new NodeChain(
      await startDaemon('nodeos', (folder) => nodeosOptions(folder, key), port),
      key,
    );
    await chain.boot();
    return chain;
  }

  get url(): string {
    return this.daemon.url;
  }

  stop(): void {
    this.daemon.stop();
  }

  async push(actions: Action[], key = this.key): Promise<ActionTrace[]> {
    const info = API.v1.GetInfoResponse.from(await call(this.provider, 'get_info'));
    // The expiration tells apart transactions that are otherwise the same.
    const transaction = Transaction.from({
      ...info.getTransactionHeader(60 + (this.sent++ % 1000) * 3),
      actions,
    });
    const signatures = [key.signDigest(transaction.signingDigest(info.chain_id))];
    return (await call(this.provider, 'send_transaction', pack(transaction, signatures))).processed
      .action_traces;
  }

  async readOnly(action: Action): Promise<ActionTrace[]> {
    const object = Transaction.from({
      expiration: 0,
      ref_block_num: 0,
      ref_block_prefix: 0,
      actions: [action],
    });
    const transaction = pack(object, []);
    return (await call(this.provider, 'send_read_only_transaction', { transaction })).processed.action_traces;
  }

  async now(): Promise<number> {
    return Date.parse(`${(await call(this.provider, 'get_info')).head_block_time}Z`) + BLOCK_INTERVAL_MS;
  }

  async wait(milliseconds: number): Promise<void> {
    const until = (await this.now()) + milliseconds;
    while ((await this.now()) < until) await sleep(25);
  }

  private async boot(): Promise<void> {
    while ((await call(this.provider, 'get_info')).head_block_num < 2) await sleep(50);
    const supported: Feature[] = await call(this.provider, '/v1/producer/get_supported_protocol_features');
    const nameOf = (feature: Feature) => feature.specification[0]?.value ?? '';
    const isFirst = (feature: Feature) => nameOf(feature) === 'PREACTIVATE_FEATURE';
    await call(this.provider, '/v1/producer/schedule_protocol_feature_activations', {
      protocol_features_to_activate: supported.filter(isFirst).map((feature) => feature.feature_digest),
    });
    await this.wait(2 * BLOCK_INTERVAL_MS);
    await this.push(setContract('eosio', systemContract('eosio.bios')));

    // The node lists each feature after those that it depends on.
    const others = supported.filter(
      (feature) => !isFirst(feature) && !FEATURES_LEFT_OFF.test(nameOf(feature)),
    );
    await this.push(others.map((feature) => rawAction('eosio', 'activate', 'eosio', feature.feature_digest)));
    await this.wait(2 * BLOCK_INTERVAL_MS);
  }
}
