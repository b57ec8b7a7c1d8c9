// Starts the nodes of one chain: its producer, and others that only serve the API.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FetchProvider } from '@wharfkit/antelope';
import type { APIProvider, PrivateKey } from '@wharfkit/antelope';
import { call } from '../chain.js';
import { freePort, startDaemon } from './daemon.js';
import type { Daemon } from './daemon.js';
import { FINALIZER_PROVIDER } from './savanna.js';

function commonOptions(folder: string, key: PrivateKey, p2pPort: number): string[] {
  const genesis = join(folder, 'genesis.json');
  const initial_key = key.toPublic().toLegacyString();
  writeFileSync(genesis, JSON.stringify({ initial_timestamp: '2020-01-01T00:00:00.000', initial_key }));
  return [
    ['--genesis-json', genesis, '--plugin', 'eosio::chain_api_plugin'],
    ['--p2p-listen-endpoint', `127.0.0.1:${p2pPort}`, '--p2p-max-nodes-per-host', '10'],
    ['--resource-monitor-not-shutdown-on-threshold-exceeded'],
    // The tests send large proposals, on a machine that may be busy.
    ['--max-transaction-time', '150', '--max-body-size', '8388608', '--abi-serializer-max-time-ms', '5000'],
    ['--http-max-response-time-ms', '5000'],
    // The tests send failing transactions on purpose, many of them in one block.
    ['--subjective-account-max-failures', '1000000'],
  ].flat();
}

/** Leap would refuse a finalizer's key. The wheel's node is Leap, and never answers `--version`. */
function isSpring(): boolean {
  const { NODEOS } = process.env;
  return (
    Boolean(NODEOS) &&
    /^v[12]\./.test(
      spawnSync(NODEOS as string, ['--version'], { encoding: 'utf8', timeout: 5000 }).stdout ?? '',
    )
  );
}

export interface Producer extends Daemon {
  key: PrivateKey;
  peerAddress: string;
}

/** @param producers Every account that may be scheduled. The chain halts on the turn of a producer that is missing here. */
export async function startProducer(key: PrivateKey, producers: string[], port?: number): Promise<Producer> {
  const p2pPort = await freePort();
  const options = (folder: string) => [
    ...commonOptions(folder, key, p2pPort),
    ...producers.flatMap((name) => ['--producer-name', name]),
    ...['--enable-stale-production', '--plugin', 'eosio::producer_api_plugin'],
    ...['--plugin', 'eosio::trace_api_plugin', '--trace-no-abis'],
    ...['--signature-provider', `${key.toPublic().toLegacyString()}=KEY:${key.toWif()}`],
    ...(isSpring() ? ['--signature-provider', FINALIZER_PROVIDER] : []),
  ];
  return { ...(await startDaemon('nodeos', options, port)), key, peerAddress: `127.0.0.1:${p2pPort}` };
}

/** A node like the public ones: it follows the producer, and forwards transactions to it. */
export class ApiNode {
  readonly provider: FetchProvider;
  readonly url: string;

  private constructor(
    private readonly daemon: Daemon,
    private readonly producer: Producer,
  ) {
    this.url = daemon.url;
    this.provider = new FetchProvider(daemon.url);
  }

  static async start(producer: Producer): Promise<ApiNode> {
    const options = (folder: string) => [
      ...commonOptions(folder, producer.key, 0),
      ...['--plugin', 'eosio::net_api_plugin', '--enable-account-queries', 'true'],
      // The read window must be longer than the time limit of a transaction.
      ...['--read-only-read-window-time-us', '165000'],
    ];
    const node = new ApiNode(await startDaemon('nodeos', options), producer);
    await node.connect();
    return node;
  }

  /** Disconnects from the producer. The node keeps answering, and accepting transactions, from the state that it had. */
  async cut(): Promise<void> {
    await this.link('disconnect');
  }

  async connect(): Promise<void> {
    await this.link('connect');
    await this.catchUp();
  }

  /** Waits until this node has every transaction that the producer has accepted so far. */
  async catchUp(): Promise<void> {
    const head = async (provider: APIProvider): Promise<number> =>
      (await call(provider, 'get_info')).head_block_num;
    const wanted = (await head(new FetchProvider(this.producer.url))) + 2;
    for (let waits = 0; (await head(this.provider)) < wanted; waits++) {
      if (waits === 1200) throw new Error('The API node does not catch up.');
      await sleep(50);
    }
  }

  stop(): void {
    this.daemon.stop();
  }

  private async link(verb: string): Promise<void> {
    await fetch(`${this.url}/v1/net/${verb}`, {
      method: 'POST',
      body: JSON.stringify(this.producer.peerAddress),
    });
  }
}
