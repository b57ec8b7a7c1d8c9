import type { Action } from '@wharfkit/antelope';
import { AuthorityCheck } from '../antelope/authority/check.js';
import { findPermission, levelOf } from '../antelope/authority/permissions.js';
import { UNPRIVILEGED_INLINE_SIZE } from '../antelope/limits.js';
import { ChainException, chainAssert } from './errors.js';
import type { Account, State } from './state.js';

/** A dry run does not need signatures. Only `write` keeps its changes. */
export type Mode = 'write' | 'dry-run' | 'read-only';

/** The notifications and inline actions that an action has scheduled so far. */
export interface Scheduled {
  receivers: string[];
  inlines: { action: Action; sender: string }[];
}

/** The execution of one action by one receiver. */
export class ActionContext {
  readonly ramDeltas = new Map<string, number>();
  readonly privileged: boolean;
  returnValue: Uint8Array = new Uint8Array();

  constructor(
    readonly state: State,
    readonly mode: Mode,
    readonly action: Action,
    readonly sender: string,
    readonly receiver: Account,
    private readonly scheduled: Scheduled,
  ) {
    this.privileged = receiver.privileged;
  }

  hasAuth(actor: string): boolean {
    return this.action.authorization.some((level) => String(level.actor) === actor);
  }

  requireAuth(actor: string): void {
    chainAssert(this.hasAuth(actor), 'missing_auth_exception', `missing authority of ${actor}`);
  }

  requireLevel(actor: string, permission: string): void {
    const declared = this.action.authorization.some((level) => levelOf(level) === `${actor}@${permission}`);
    chainAssert(declared, 'missing_auth_exception', `missing authority of ${actor}/${permission}`);
  }

  requireWritable(): void {
    chainAssert(
      this.mode !== 'read-only',
      'table_operation_not_permitted',
      'cannot write in a readonly transaction',
    );
  }

  bill(payer: string, bytes: number): void {
    const account = this.state.account(payer);
    this.state.set(account, 'ramUsage', account.ramUsage + bytes);
    this.ramDeltas.set(payer, (this.ramDeltas.get(payer) ?? 0) + bytes);
  }

  /** Only the net change in RAM over this whole execution counts. */
  checkBilling(): void {
    if (this.privileged) return;
    const isNotification = String(this.action.account) !== this.receiver.name;
    for (const [payer, delta] of this.ramDeltas) {
      chainAssert(
        delta <= 0 || payer === this.receiver.name || (!isNotification && this.hasAuth(payer)),
        'unauthorized_ram_usage_increase',
        `unprivileged contract cannot increase RAM usage of another account: ${payer}`,
      );
    }
  }

  notify(account: string): void {
    if (!this.scheduled.receivers.includes(account)) this.scheduled.receivers.push(account);
  }

  sendInline(action: Action): void {
    const { accounts } = this.state;
    const exists = accounts.has(String(action.account));
    chainAssert(
      exists,
      'action_validate_exception',
      `inline action's code account ${action.account} does not exist`,
    );
    for (const level of action.authorization.map(levelOf)) {
      const message = `inline action's authorizations include a non-existent permission: ${level}`;
      chainAssert(findPermission(accounts, level), 'action_validate_exception', message);
    }
    if (!this.privileged) this.checkUnprivileged(action);
    this.scheduled.inlines.push({ action, sender: this.receiver.name });
  }

  private checkUnprivileged(action: Action): void {
    chainAssert(
      action.data.length < UNPRIVILEGED_INLINE_SIZE,
      'inline_action_too_big_nonprivileged',
      `inline action too big for nonprivileged account ${action.account}`,
    );
    if (this.mode === 'read-only') return;
    const check = new AuthorityCheck([action], this.state.accounts, this.state.limits);
    if (check.problem) throw new ChainException(check.problem.exception, check.problem.message);
    const code = `${this.receiver.name}@eosio.code`;
    chainAssert(
      this.mode === 'dry-run' || check.accepts({ levels: new Set([code]), delay: 0 }),
      'unsatisfied_authorization',
      `transaction declares authority '${check.declared.join(', ')}', but has only ${code} for it`,
    );
  }
}
