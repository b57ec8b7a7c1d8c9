import { unpackSchema } from '../antelope/codec/abi-book.js';
import type { Schema } from '../antelope/codec/schema.js';
import { badInput, NodeError } from '../antelope/errors.js';
import { DEFAULT_LIMITS } from '../antelope/limits.js';
import type { ChainLimits } from '../antelope/limits.js';
import { excerpt } from '../antelope/text.js';
import { formatDuration } from '../antelope/time.js';
import { parseAccount, parseDeployment, parseInfo, parseLimits } from './answers.js';
import type { Account, ChainInfo, Deployment } from './answers.js';
import { Budget } from './budget.js';
import type { Endpoint } from './endpoint.js';
import { refusalOrThrow, retryWhile } from './retry.js';
import { chainTitle } from './known-chains.js';

/** Something that the user should know, but that does not stop the call. */
export interface Warning {
  /** Stable, unlike the text. */
  code:
    | 'node_behind'
    | 'node_down'
    | 'slow_watch'
    | 'too_long_for_qr'
    | 'hash_ignored'
    | 'provider_unused'
    | 'blocked_by_anchor'
    | 'not_for_webauth';
  /** One or more sentences to show to the user. */
  text: string;
}

/** A connection to a node, with its settings. */
export interface NodeConnection {
  endpoint: Endpoint;
  /** If set, a node of any other chain is refused. */
  chainId?: string;
  warn?(warning: Warning): void;
  /** Each request waits for this before it is sent. */
  waitForTurn?(): Promise<void>;
  /** Limits the total requests of all views that share this connection. */
  budget?: Budget;
}

// This is longer than one producer's missed turn, and longer than a normal clock error.
export const BEHIND_MS = 10_000;
const MAX_IN_FLIGHT = 16;

const isBehind = ({ now }: ChainInfo): boolean => Date.now() - now > BEHIND_MS;

/** The chain as one operation sees it. Answers are cached, and the number of concurrent requests is limited. */
export class ChainView {
  /** Set once the node has reported a head block that is too far behind the clock. */
  lagWarning: string | undefined;
  private readonly waiting: (() => void)[] = [];
  private inFlight = 0;
  private abandonedWith: unknown;

  constructor(
    readonly connection: NodeConnection,
    private readonly maxInFlight = MAX_IN_FLIGHT,
    private readonly answers = new Map<string, Promise<unknown>>(),
    private readonly borrowed?: ReadonlyMap<string, Promise<unknown>>,
  ) {}

  /** A view that shares this view's cache, and may make only as many further requests as a review may. */
  withReviewBudget(): ChainView {
    return new ChainView({ ...this.connection, budget: new Budget() }, this.maxInFlight, this.answers);
  }

  /** A view for a side task. It reads this view's cache, but its own requests and failures never affect this view. */
  forSideTask(budget: Budget): ChainView {
    return new ChainView({ ...this.connection, budget }, this.maxInFlight, new Map(), this.answers);
  }

  get node(): Endpoint {
    return this.connection.endpoint;
  }

  /** Makes queued and later requests fail at once with this error. Call it when their operation has failed. */
  abandon(error: unknown): void {
    this.abandonedWith = error;
  }

  /** Makes a call that is safe to retry. If the node refuses it, this throws the `RefusedError`. */
  async ask<Answer, T>(name: string, params: object, parse: (answer: Answer) => T): Promise<T> {
    if (this.inFlight < this.maxInFlight) this.inFlight++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (this.connection.waitForTurn) await this.connection.waitForTurn();
      if (this.abandonedWith) throw this.abandonedWith;
      return await this.node.read(`/v1/chain/${name}`, params, parse, () =>
        this.connection.budget?.spend(name),
      );
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.inFlight--;
    }
  }

  /** Makes a query. A refusal becomes a `NodeError`, so that it is not mistaken for a refusal of a proposal. */
  read<Answer, T>(name: string, params: object, parse: (answer: Answer) => T): Promise<T> {
    return this.ask(name, params, parse).catch((error) => this.blameNode(error, name));
  }

  /** Makes a query that not every node serves. Undefined if the node gives no usable answer. */
  readIfServed<Answer, T>(
    name: string,
    params: object,
    parse: (answer: Answer) => T,
  ): Promise<T | undefined> {
    return this.read(name, params, parse).catch((error: unknown) => {
      if (error instanceof NodeError) return undefined;
      throw error;
    });
  }

  /** Caches the answer under this key. To prefetch, call it without awaiting the result. */
  cached<T>(key: string, ask: () => Promise<T>): Promise<T> {
    if (!this.answers.has(key)) {
      const answer = this.borrowed?.get(key) ?? ask();
      answer.catch(() => {});
      this.answers.set(key, answer);
    }
    return this.answers.get(key) as Promise<T>;
  }

  /** The cached keys of one kind. They are account names, or `CONTRACT TABLE SCOPE` for `assets`. */
  cachedKeys(kind: 'account' | 'deployment' | 'assets'): string[] {
    return [...this.answers.keys()]
      .filter((key) => key.startsWith(`${kind} `))
      .map((key) => key.slice(kind.length + 1));
  }

  info(): Promise<ChainInfo> {
    return this.cached('info', () => retryWhile(() => this.freshInfo(), isBehind));
  }

  async freshInfo(): Promise<ChainInfo> {
    const info = await this.read('get_info', {}, parseInfo);
    const { chainId = info.chainId, warn } = this.connection;
    if (info.chainId !== chainId) {
      const message = `${this.node.title} serves the chain ${chainTitle(info.chainId)}, not ${chainTitle(chainId)}.`;
      throw badInput('wrong_chain', message, [
        'Use a node of the chain that you chose, or choose a different chain.',
      ]);
    }
    if (isBehind(info) && !this.lagWarning) {
      const lag = formatDuration(Math.round((Date.now() - info.now) / 1000));
      this.lagWarning = `${this.node.title} is behind: its latest block was ${lag} old by this machine's clock. Its answers may be out of date.`;
      warn?.({ code: 'node_behind', text: this.lagWarning });
    }
    return info;
  }

  limits(): Promise<ChainLimits> {
    const assumed = { ...DEFAULT_LIMITS, assumed: true };
    return this.cached(
      'limits',
      async () => (await this.readIfServed('get_consensus_parameters', {}, parseLimits)) ?? assumed,
    );
  }

  account(name: string): Promise<Account | undefined> {
    return this.cached(`account ${name}`, () => this.ofAccount('get_account', name, parseAccount));
  }

  deployment(name: string): Promise<Deployment | undefined> {
    return this.cached(`deployment ${name}`, () => this.ofAccount('get_raw_abi', name, parseDeployment));
  }

  /** The account's wasm, as a string with one character for each byte. Undefined if the node does not serve code. */
  code(account_name: string): Promise<string | undefined> {
    return this.readIfServed('get_raw_code_and_abi', { account_name }, ({ wasm }: { wasm: string }) =>
      atob(wasm.replace(/=+$/, '')),
    );
  }

  readonly schema = (account: string): Promise<Schema | undefined> =>
    this.cached(`schema ${account}`, async () => unpackSchema((await this.deployment(account))?.abi ?? ''));

  /** Undefined if the account does not exist. */
  private ofAccount<Answer, T>(
    name: string,
    account_name: string,
    parse: (answer: Answer) => T,
  ): Promise<T | undefined> {
    const ask = () =>
      this.ask(name, { account_name }, parse).catch((error: unknown) =>
        refusalOrThrow(error).exception === 'account_query_exception'
          ? undefined
          : this.blameNode(error, name),
      );
    return retryWhile(ask, (answer) => answer === undefined);
  }

  private blameNode(error: unknown, name: string): never {
    throw this.node
      .fault('node_bad_answer', `refused ${name}: ${excerpt(refusalOrThrow(error).message)}`)
      .causedBy(error);
  }
}
