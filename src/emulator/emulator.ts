import { PublicKey, Serializer } from '@wharfkit/antelope';
import type { Action, PublicKeyType } from '@wharfkit/antelope';
import { SYSTEM, SYSTEM_ABI } from '../antelope/abi/system.js';
import { AuthorityCheck, declaredLevels } from '../antelope/authority/check.js';
import { findPermission, levelOf, splitLevel } from '../antelope/authority/permissions.js';
import { BLOCK_INTERVAL_MS } from '../antelope/limits.js';
import { ActionContext } from './context.js';
import type { Scheduled, Mode } from './context.js';
import { ChainException, chainAssert } from './errors.js';
import { Host } from './host.js';
import { applyNative } from './natives.js';
import { blankAccount, State } from './state.js';

/** The execution of one action by one receiver. Traces are listed in the order in which they ran. */
export interface Trace {
  /** Counts from 1, in the order of scheduling: the transaction's own actions come first. */
  ordinal: number;
  /** The ordinal of the action that sent this inline action or notification, or 0 for a top-level action. */
  ancestor: number;
  /** The ordinal of the exact execution that sent it. Unlike `ancestor`, this can be a notification. */
  creator: number;
  receiver: string;
  action: Action;
  returnValue: Uint8Array;
  ramDeltas: ReadonlyMap<string, number>;
}

interface Call {
  action: Action;
  sender: string;
  depth: number;
  ordinal: number;
  ancestor: number;
  creator: number;
}

interface Progress {
  traces: Trace[];
  /** The last ordinal that was given out. */
  scheduled: number;
}

/** An Antelope chain in this process. Its clock stands still until it is moved. */
export class Emulator {
  readonly state: State;
  private readonly host: Host;

  /** @param systemKey The key for both permissions of `eosio`. The chain starts with only `eosio` and `eosio.null`. */
  constructor(systemKey: PublicKeyType, start: number = Date.now()) {
    this.state = new State(start - (start % 1000));
    this.host = new Host(this.state);
    const keys = [{ key: String(PublicKey.from(systemKey)), weight: 1 }];
    const authority = { threshold: 1, keys, accounts: [], waits: [] };
    const system = {
      ...blankAccount(SYSTEM),
      privileged: true,
      abi: Serializer.encode({ object: SYSTEM_ABI }).array,
    };
    system.permissions.set('owner', { parent: '', authority }).set('active', { parent: 'owner', authority });
    const nobody = { threshold: 1, keys: [], accounts: [], waits: [] };
    const empty = blankAccount('eosio.null');
    empty.permissions
      .set('owner', { parent: '', authority: nobody })
      .set('active', { parent: 'owner', authority: nobody });
    this.state.accounts.set(SYSTEM, system).set(empty.name, empty);
  }

  /** The time of the block being built, in milliseconds. */
  get time(): number {
    return this.state.time;
  }

  /** Moves the clock to the first block that is at least this far ahead. */
  advance(milliseconds: number = BLOCK_INTERVAL_MS): void {
    if (!(milliseconds >= 0)) throw new RangeError('the clock only moves forward');
    this.state.time += Math.ceil(milliseconds / BLOCK_INTERVAL_MS) * BLOCK_INTERVAL_MS;
  }

  /** Runs the actions as one transaction, signed by these keys. If any action fails, nothing changes. */
  transact(actions: readonly Action[], keys: readonly string[], mode: Mode = 'write'): Trace[] {
    this.checkReferences(actions, mode);
    if (mode !== 'read-only') this.checkAuthority(actions, keys, mode);
    return this.state.atomically(mode === 'write', () => {
      const progress: Progress = { traces: [], scheduled: actions.length };
      const { traces } = progress;
      for (const [i, action] of actions.entries()) {
        this.run({ action, sender: '', depth: 0, ordinal: i + 1, ancestor: 0, creator: 0 }, mode, progress);
      }
      this.checkPermissionsRemain(actions);
      this.checkRamQuotas(traces);
      return traces;
    });
  }

  private checkAuthority(actions: readonly Action[], keys: readonly string[], mode: Mode): void {
    const check = new AuthorityCheck(actions, this.state.accounts, this.state.limits);
    if (check.problem) throw new ChainException(check.problem.exception, check.problem.message);
    if (mode === 'dry-run') return;
    const required = check.requiredKeys(keys);
    const message = `transaction declares authority '${check.declared.join(', ')}', but does not have signatures for it`;
    chainAssert(required, 'unsatisfied_authorization', message);
    chainAssert(
      required.length === keys.length,
      'tx_irrelevant_sig',
      'transaction bears irrelevant signatures',
    );
  }

  private checkReferences(actions: readonly Action[], mode: Mode): void {
    const { accounts } = this.state;
    for (const { account } of actions) {
      chainAssert(
        accounts.has(String(account)),
        'transaction_exception',
        `action's code account '${account}' does not exist`,
      );
    }
    const levels = actions.flatMap((action) => action.authorization.map(levelOf));
    if (mode === 'read-only') {
      chainAssert(
        levels.length === 0,
        'transaction_exception',
        'read-only action cannot have authorizations',
      );
    } else {
      chainAssert(levels.length > 0, 'tx_no_auths', 'transaction must have at least one authorization');
    }
    for (const level of levels) {
      const message = `action's authorizations include a non-existent permission: ${level}`;
      chainAssert(findPermission(accounts, level), 'transaction_exception', message);
    }
  }

  /** Runs the action's own contract, then the accounts that it notified, and then their inline actions, depth first. */
  private run(
    { action, sender, depth, ordinal: first, ancestor, creator }: Call,
    mode: Mode,
    progress: Progress,
  ): void {
    const scheduled: Scheduled = { receivers: [String(action.account)], inlines: [] };
    const places = [{ ordinal: first, ancestor, creator }];
    const calls: Call[] = [];
    for (const [i, receiver] of scheduled.receivers.entries()) {
      const account = this.state.account(receiver);
      const context = new ActionContext(this.state, mode, action, sender, account, scheduled);
      if (receiver === SYSTEM && String(action.account) === SYSTEM) applyNative(context);
      else if (account.code) this.host.apply(account.code, context);
      context.checkBilling();
      const place = places[i] as (typeof places)[number];
      const { returnValue, ramDeltas } = context;
      progress.traces.push({ ...place, receiver, action, returnValue, ramDeltas });
      const next = () => ({ ordinal: ++progress.scheduled, ancestor: first, creator: place.ordinal });
      places.push(...scheduled.receivers.slice(places.length).map(next));
      calls.push(
        ...scheduled.inlines
          .slice(calls.length)
          .map((inline) => ({ ...inline, ...next(), depth: depth + 1 })),
      );
    }
    const mayNest = calls.length === 0 || depth < this.state.limits.maxInlineDepth;
    chainAssert(mayNest, 'transaction_exception', 'max inline action depth per transaction reached');
    for (const call of calls) this.run(call, mode, progress);
  }

  /** A node records when each declared permission was last used, and fails if the transaction has deleted it. */
  private checkPermissionsRemain(actions: readonly Action[]): void {
    for (const level of declaredLevels(actions)) {
      const message = `Failed to retrieve permission: ${JSON.stringify(splitLevel(level))}`;
      chainAssert(findPermission(this.state.accounts, level), 'permission_query_exception', message);
    }
  }

  /** As on a node, quotas are checked once, at the end, for accounts whose usage rose or whose quota was set. */
  private checkRamQuotas(traces: Trace[]): void {
    for (const [payer, delta] of traces.flatMap((trace) => [...trace.ramDeltas])) {
      const { ramUsage, ramQuota } = this.state.account(payer);
      const message = `account ${payer} has insufficient ram; needs ${ramUsage} bytes has ${ramQuota} bytes`;
      chainAssert(delta < 0 || ramQuota < 0 || ramUsage <= ramQuota, 'ram_usage_exceeded', message);
    }
  }
}
