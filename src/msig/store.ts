import type { Bytes, Transaction } from '@wharfkit/antelope';
import { unpackLeniently, unpackTransaction } from '../antelope/abi/transaction.js';
import type { Schema } from '../antelope/codec/schema.js';
import { badInput, refused } from '../antelope/errors.js';
import { mayDefer } from '../chain/deferral.js';
import type { ChainView } from '../chain/view.js';
import type { ProposalId } from './actions.js';
import type { ApprovalsRow, ProposalRow } from './rows.js';
import { Tables } from './tables.js';
import type { MsigContext } from './context.js';

/** Which contract's rules apply: cyber.msig, the reference eosio.msig, or the older one that defers transactions. */
export type ContractVariant = 'cyber.msig' | 'eosio.msig' | 'deferred';

export interface Proposal extends ProposalRow {
  proposer: string;
  /** The transaction as the contract would run it. Undefined if the contract could not read the stored bytes. */
  transaction: Transaction | undefined;
  trailingBytes: number;
  /** True if the chain, which checks the approvals, reads the bytes differently from the contract, which runs them. */
  isAmbiguous: boolean;
  approvals: ApprovalsRow;
}

function variantOf(schema: Schema): ContractVariant {
  if (schema.actionType('status')) return 'cyber.msig';
  const storesTime = schema.abi
    .getStruct('proposal')
    ?.fields.some(({ name }) => name === 'earliest_exec_time');
  return storesTime ? 'eosio.msig' : 'deferred';
}

/** Looks only at the ABI, which proves nothing about a stranger's contract. */
export function looksLikeMultisig(schema: Schema | undefined): schema is Schema {
  return schema?.hasTable('approvals2') ?? false;
}

/** Reads one multisig contract's proposals for one operation. */
export class Store extends Tables {
  readonly variant: ContractVariant;

  private constructor(
    context: MsigContext,
    private readonly rules: Schema,
  ) {
    super(context);
    this.variant = variantOf(rules);
  }

  /** @param rules The ABI that belongs to the contract's code. */
  static withRules(context: MsigContext, rules: Schema): Store {
    return new Store(context, rules);
  }

  static async open(context: MsigContext): Promise<Store> {
    const { view, contract, wording } = context;
    // The chain id is checked too, so that a node of the wrong chain is not reported as a missing contract.
    const [schema] = await Promise.all([view.schema(contract), view.connection.chainId && view.info()]);
    if (looksLikeMultisig(schema)) return new Store(context, schema);
    const advice = `Check ${wording.node} and ${wording.contract}. On most public chains the multisig is eosio.msig.`;
    throw badInput('not_a_multisig', `${contract} is not a multisig contract on this chain.`, [advice]);
  }

  /** Like `open`, but also starts the requests that the proposal's state needs, which saves a round trip. */
  static openAt(context: MsigContext, id: ProposalId): Promise<Store> {
    const { view, contract } = context;
    const tables = new Tables(context);
    const store = Store.open(context);
    void [view.info(), view.limits(), view.account(contract)];
    void [tables.proposalRow(id), tables.approvalsRow(id), tables.invalidations()];
    return store;
  }

  /** Returns a store for the same contract that reads through a different view. The ABI is not fetched again. */
  withView(view: ChainView): Store {
    return new Store({ view, contract: this.contract, wording: this.wording }, this.rules);
  }

  /** False for an old contract whose `approve` has no hash field. Such a contract ignores the hash. */
  get checksHash(): boolean {
    return (this.rules.abi.getStruct('approve')?.fields.length ?? 0) > 3;
  }

  /** The features that this contract has and a stock eosio.msig does not. */
  get extras(): { declines: boolean; descriptions: boolean } {
    const declines =
      this.rules.abi.getStruct('unapprove')?.fields.some(({ name }) => name === 'reason') ?? false;
    return { declines, descriptions: this.variant === 'cyber.msig' };
  }

  /** Whether the contract's `exec` only schedules the transaction. */
  async defers(): Promise<boolean> {
    return this.variant === 'deferred' && mayDefer(this.view, this.contract);
  }

  async find(id: ProposalId): Promise<Proposal | undefined> {
    const [row, approvals] = await Promise.all([
      this.proposalRow(id),
      this.approvalsRow(id),
      this.view.info(),
    ]);
    if (!row && approvals) await this.requireGone(this.approvalsRows(id.proposer, id.proposal_name));
    return row && this.complete(id.proposer, row, approvals);
  }

  async proposal(id: ProposalId): Promise<Proposal> {
    const found = await this.find(id);
    if (!found) throw refused('proposal_not_found', 'proposal not found', notFoundAdvice(id.proposer, this));
    return found;
  }

  /** Adds the approvals to a proposal's row, fetching them unless given. Undefined if the proposal has just ended. */
  async complete(proposer: string, row: ProposalRow, given?: ApprovalsRow): Promise<Proposal | undefined> {
    const id = { proposer, proposal_name: row.name };
    const approvals = given ?? (await this.approvalsRow(id)) ?? (await this.oldApprovalsRow(id));
    if (!approvals) return this.requireGone(this.proposalRows(proposer, row.name));
    return { ...row, proposer, ...this.readTransaction(row.packed), approvals };
  }

  readTransaction(packed: Bytes): Pick<Proposal, 'transaction' | 'trailingBytes' | 'isAmbiguous'> {
    const exact = unpackTransaction(packed);
    const isLenient = !exact && this.variant !== 'cyber.msig';
    const checked = isLenient ? unpackLeniently(packed, 'node') : exact;
    const run = isLenient && this.variant === 'eosio.msig' ? unpackLeniently(packed, 'contract') : checked;
    const isAmbiguous = isLenient && run !== undefined && !checked?.transaction.equals(run.transaction);
    return { transaction: run?.transaction, trailingBytes: run?.trailing ?? 0, isAmbiguous };
  }

  /** Call this when one of a proposal's two rows is missing. The contract erases both together, so both must be gone. */
  private async requireGone(rows: Promise<unknown[]>): Promise<undefined> {
    if ((await rows).length === 0) return undefined;
    throw this.view.node.fault(
      'node_inconsistent',
      "returned only one of the proposal's two table rows, which can happen when one of its servers is behind",
    );
  }
}

export function notFoundAdvice(proposer: string, { view, contract, wording }: MsigContext): string[] {
  if (view.lagWarning) {
    return ['The node is behind, and may not have seen the proposal yet. Try a different node.'];
  }
  return [
    `${proposer} has no proposal with that name on ${contract}. Check the proposer, the proposal's name and ${wording.contract}.`,
    `The proposal may also have been executed or cancelled. ${wording.listOf(proposer)} shows which proposals still exist.`,
  ];
}
