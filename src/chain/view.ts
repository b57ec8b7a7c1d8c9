import type { Action } from '@wharfkit/antelope';
import { AuthorityCheck, declaredLevels } from '../antelope/authority/check.js';
import { findPermission, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { unpackSchema } from '../antelope/codec/abi-book.js';
import type { Schema } from '../antelope/codec/schema.js';
import { RefusedError } from '../antelope/errors.js';
import { DEFAULT_LIMITS } from '../antelope/limits.js';
import type { ChainLimits } from '../antelope/limits.js';
import { parseAccount, parseDeployment, parseInfo, parseLimits } from './answers.js';
import type { Account, ChainInfo, Deployment } from './answers.js';
import { Fault } from './endpoint.js';
import type { Endpoint } from './endpoint.js';

export const MAX_REQUESTS_IN_FLIGHT = 8;

function unlessUnknownAccount(error: unknown): undefined {
  if (error instanceof RefusedError && error.exception === 'account_query_exception') return undefined;
  throw error;
}

/** The chain as one operation sees it: each fact is asked for once, and few requests are open at a time. */
export class ChainView {
  private readonly answers = new Map<string, Promise<unknown>>();
  private readonly waiting: (() => void)[] = [];
  private inFlight = 0;
  private outage: Fault | undefined;

  constructor(readonly node: Endpoint) {}

  async read<Answer, T>(name: string, params: object, parse: (answer: Answer) => T): Promise<T> {
    if (this.inFlight < MAX_REQUESTS_IN_FLIGHT) this.inFlight++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      // Once the node is down, the rest of a long scan would only wait for the same news.
      if (this.outage) throw this.outage;
      return await this.node.read(`/v1/chain/${name}`, params, parse);
    } catch (error) {
      if (error instanceof Fault && !error.isUnsupported) this.outage = error;
      throw error;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.inFlight--;
    }
  }

  once<T>(key: string, ask: () => Promise<T>): Promise<T> {
    if (!this.answers.has(key)) this.answers.set(key, ask());
    return this.answers.get(key) as Promise<T>;
  }

  info(): Promise<ChainInfo> {
    return this.once('info', () => this.read('get_info', {}, parseInfo));
  }

  /** A new chain's, if the node does not tell. */
  limits(): Promise<ChainLimits> {
    return this.once('limits', () =>
      this.read('get_consensus_parameters', {}, parseLimits).catch((error: unknown) => {
        if (error instanceof Fault && error.isUnsupported) return DEFAULT_LIMITS;
        throw error;
      }),
    );
  }

  account(account_name: string): Promise<Account | undefined> {
    return this.once(`account ${account_name}`, () =>
      this.read('get_account', { account_name }, parseAccount).catch(unlessUnknownAccount),
    );
  }

  deployment(account_name: string): Promise<Deployment | undefined> {
    return this.once(`deployment ${account_name}`, () =>
      this.read('get_raw_abi', { account_name }, parseDeployment).catch(unlessUnknownAccount),
    );
  }

  readonly schema = (account: string): Promise<Schema | undefined> =>
    this.once(`schema ${account}`, async () => unpackSchema((await this.deployment(account))?.abi ?? ''));

  /** Loads every account that the chain could consult about these actions. */
  async authorityCheck(actions: readonly Action[]): Promise<AuthorityCheck> {
    const limits = await this.limits();
    const directory = new Map<string, Account>();
    let frontier = declaredLevels(actions);
    const seen = new Set<Level>(frontier);
    // One level more than the chain opens, to learn which of the deepest members hold keys.
    for (let depth = 0; frontier.length > 0 && depth <= limits.maxAuthorityDepth; depth++) {
      await Promise.all(
        frontier.map(async (level) => {
          const { actor } = splitLevel(level);
          const account = await this.account(actor);
          if (account) directory.set(actor, account);
        }),
      );
      const members = frontier.flatMap((level) => findPermission(directory, level)?.authority.accounts ?? []);
      frontier = [...new Set(members.map(({ level }) => level))].filter((level) => !seen.has(level));
      for (const level of frontier) seen.add(level);
    }
    return new AuthorityCheck(actions, directory, limits);
  }
}
