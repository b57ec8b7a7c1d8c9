// The ways in which a dry run can reach a proposal's actions, from the most realistic to the least.
import { Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { systemAction } from '../antelope/abi/system.js';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { linkKey, splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { abiAction, level as levelFrom, linkAuth } from '../antelope/builders.js';
import { MSIG_ABI } from '../msig/abi.js';
import type { ProposalId } from '../msig/actions.js';
import { maySignApprove } from '../msig/approvers.js';
import { listedSigners } from '../msig/explain-approvals.js';
import type { ProposalStatus } from '../msig/status.js';
import type { Store } from '../msig/store.js';
import { probeSendActions } from './probe.js';

/** A proposal that is to be simulated. */
export interface Proposed {
  store: Store;
  id: ProposalId;
  /** Absent if the proposal is not on the chain yet. */
  stored?: { hash: string; status: ProposalStatus };
}

export interface Route {
  /**
   * `exec`: the multisig sends the actions inline. `transaction`: they are listed in the dry run, which is how
   * they will really run. `stand-in`: they are listed in the dry run, although the multisig will send them inline.
   */
  kind: 'exec' | 'transaction' | 'stand-in';
  /** Simulated actions that come first, such as the missing approvals. */
  setup: Action[];
  /** The `exec`, or else the actions themselves. */
  run: readonly Action[];
  /** Erases what the setup has stored, so that the setup can be tried alone. */
  undo: Action[];
}

const COPY_LIFETIME = 3600;

export function directRoute(actions: readonly Action[]): Route {
  return { kind: 'transaction', setup: [], run: actions, undo: [] };
}

class Routes {
  constructor(
    private readonly proposed: Proposed,
    private readonly check: AuthorityCheck,
    private readonly now: number,
    private readonly host: string | undefined,
  ) {}

  /** Executes the stored proposal itself, after simulating its missing approvals. */
  stored(): Route[] {
    if (!this.proposed.stored) return [];
    const { hash, status } = this.proposed.stored;
    const { state, delay, defect, counting, outstanding } = status;
    if (state === 'ready') return [this.executing([])];
    // A dry run cannot move the clock.
    if (state === 'expired' || defect || delay > 0) return [];
    const approvers = this.approversAmong(
      outstanding,
      counting.map(({ level }) => level),
    );
    // One hash is enough to detect a replaced proposal, and hashing a large proposal is slow for the node.
    const approvals = approvers?.map((level, i) => this.approval(level, i === 0 ? hash : undefined));
    return approvals ? [this.executing(approvals)] : [];
  }

  /**
   * Proposes the same actions under the same name with no delay, and approves them at once.
   * @param inline Whether the probe sends the approvals. That also works for a permission that is not linked to
   * `approve`, and for a permission that the actions delete.
   */
  copy({ replaces, inline }: { replaces: boolean; inline?: boolean }): Route[] {
    const { check, host } = this;
    const able = this.approversAmong([...listedSigners(check).keys()], []);
    if (inline ? !host || check.isPartial : !able && !check.isPartial) return [];
    const needed = able ?? check.declared;
    // A contract requires at least one approval, even for actions that declare no permission.
    const requested = needed.length > 0 ? needed : [`${this.proposed.id.proposer}@owner`];
    const approvals = inline
      ? probeSendActions(
          host as string,
          requested.flatMap((level) => this.approvalThroughLink(level)),
        )
      : requested.map((level) => this.approval(level));
    const trx = Transaction.from({
      expiration: Math.floor(this.now / 1000) + COPY_LIFETIME,
      ref_block_num: 0,
      ref_block_prefix: 0,
      actions: [...check.actions],
    });
    const propose = this.action('propose', { requested: requested.map(splitLevel), trx });
    const setup = [...(replaces ? [this.cancel()] : []), propose, ...approvals];
    return [{ ...this.executing(setup), undo: [this.cancel()] }];
  }

  /** An exec erases the proposal before its actions run, and the cancel does the same here. */
  listed(kind: Route['kind']): Route {
    return { ...directRoute(this.check.actions), kind, setup: this.proposed.stored ? [this.cancel()] : [] };
  }

  private executing(setup: Action[]): Route {
    const exec = this.action('exec', { executer: this.proposed.id.proposer });
    return { kind: 'exec', setup, run: [exec], undo: [] };
  }

  /** Picks enough approvers, starting nearest to the declared permissions. Undefined if the candidates are too few. */
  private approversAmong(candidates: readonly Level[], approved: readonly Level[]): Level[] | undefined {
    const offer = { levels: new Set(approved), delay: 0 };
    const offered = new Set(candidates);
    const added: Level[] = [];
    for (const level of listedSigners(this.check).keys()) {
      if (this.check.accepts(offer)) break;
      if (!offered.has(level) || !this.mayApprove(level)) continue;
      offer.levels.add(level);
      added.push(level);
    }
    return this.check.accepts(offer) ? added : undefined;
  }

  /** A dry run accepts a missing signature, but not a permission that is not linked to the action. */
  private mayApprove(level: Level): boolean {
    return maySignApprove(this.check, this.proposed.store.contract, level);
  }

  /** Links the permission to `approve`, approves, and then restores the earlier link. */
  private approvalThroughLink(level: Level): Action[] {
    if (level.endsWith('@owner') || this.mayApprove(level)) return [this.approval(level)];
    const { actor } = splitLevel(level);
    const { contract } = this.proposed.store;
    const earlier = this.check.directory.get(actor)?.links.get(linkKey(contract, 'approve'));
    const restore = earlier
      ? linkAuth(`${actor}@${earlier}`, contract, 'approve')
      : systemAction('unlinkauth', levelFrom(`${actor}@owner`), {
          account: actor,
          code: contract,
          type: 'approve',
        });
    return [linkAuth(level, contract, 'approve'), this.approval(level), restore];
  }

  private approval(level: Level, proposal_hash?: string): Action {
    return this.action('approve', { level: splitLevel(level), proposal_hash }, level);
  }

  private cancel(): Action {
    return this.action('cancel', { canceler: this.proposed.id.proposer });
  }

  /** No link can stop `owner` from signing an action. */
  private action(name: string, data: object, signer = `${this.proposed.id.proposer}@owner`): Action {
    const { store, id } = this.proposed;
    return abiAction(MSIG_ABI, store.contract, name, signer, { ...id, ...data });
  }
}

/** Gives the routes in the order in which to try them. Each is built only if it is needed. */
export async function* routesTo(
  proposed: Proposed,
  check: AuthorityCheck,
  host: string | undefined,
): AsyncGenerator<Route> {
  const { store, stored } = proposed;
  const routes = new Routes(proposed, check, (await store.view.info()).now, host);
  if (await store.defers()) return yield routes.listed('transaction');
  yield* routes.stored();
  // A new proposal's name may still be used by an old proposal that the proposer plans to cancel.
  for (const replaces of stored ? [true] : [false, true]) {
    yield* routes.copy({ replaces });
    yield* routes.copy({ replaces, inline: true });
  }
  yield routes.listed('stand-in');
}
