import type { Bytes } from '@wharfkit/antelope';
import { retryWhileEmpty } from '../chain/retry.js';
import { hasRows, readRows, readScopes } from '../chain/tables.js';
import type { Scope, Table } from '../chain/tables.js';
import type { ChainView } from '../chain/view.js';
import type { ProposalId } from './actions.js';
import { decodeApprovals, decodeInvalidation, decodeOldApprovals, decodeProposal } from './rows.js';
import type { ApprovalsRow, ProposalRow } from './rows.js';
import type { MsigContext } from './context.js';
import type { Wording } from './wording.js';

/** The tables in which a multisig keeps its proposals and their approvals. */
export const PROPOSAL_TABLES = ['proposal', 'approvals2', 'approvals'];

/** The tables of one multisig contract. */
export class Tables implements MsigContext {
  readonly view: ChainView;
  readonly contract: string;
  readonly wording: Wording;

  constructor({ view, contract, wording }: MsigContext) {
    this.view = view;
    this.contract = contract;
    this.wording = wording;
  }

  /** The accounts that have proposals, each with the number of its proposals. */
  proposers(): Promise<Scope[]> {
    return this.view.cached(`proposers ${this.contract}`, () =>
      readScopes(this.view, this.contract, 'proposal'),
    );
  }

  proposalRows(proposer: string, name?: string): Promise<ProposalRow[]> {
    // Pages are small because one row can be half a megabyte.
    return readRows(this.view, this.table('proposal', 20, decodeProposal), proposer, name);
  }

  approvalsRows(proposer: string, name?: string): Promise<ApprovalsRow[]> {
    return readRows(this.view, this.table('approvals2', 200, decodeApprovals), proposer, name);
  }

  /** Asks again if the row is missing, because a server that is behind may not have it yet. */
  proposalRow({ proposer, proposal_name: name }: ProposalId): Promise<ProposalRow | undefined> {
    return this.view.cached(`row ${this.contract} ${proposer} ${name}`, () =>
      firstRowWithRetry(() => this.proposalRows(proposer, name)),
    );
  }

  approvalsRow({ proposer, proposal_name: name }: ProposalId): Promise<ApprovalsRow | undefined> {
    return this.view.cached(`approvals ${this.contract} ${proposer} ${name}`, () =>
      firstRowWithRetry(() => this.approvalsRows(proposer, name)),
    );
  }

  /** Reads a row in the 2018 format. If the ABI omits that table, we can tell only whether the proposer has rows. */
  async oldApprovalsRow({ proposer, proposal_name: name }: ProposalId): Promise<ApprovalsRow | undefined> {
    const { view, contract } = this;
    if ((await view.schema(contract))?.hasTable('approvals')) {
      return (await readRows(view, this.table('approvals', 1, decodeOldApprovals), proposer, name))[0];
    }
    return (await hasRows(view, contract, 'approvals', proposer))
      ? { name, requested: [], declined: [], provided: [], isOld: true }
      : undefined;
  }

  /** The time of each account's last invalidation. */
  invalidations(): Promise<ReadonlyMap<string, number>> {
    return this.view.cached(`invalidations ${this.contract}`, async () => {
      const rows = await readRows(this.view, this.table('invals', 1000, decodeInvalidation), this.contract);
      return new Map(rows.map(({ name, time }) => [name, time]));
    });
  }

  private table<Row extends { name: string }>(
    table: string,
    pageSize: number,
    decode: (data: Bytes) => Row,
  ): Table<Row> {
    return { code: this.contract, table, pageSize, decode, keyOf: (row) => row.name };
  }
}

async function firstRowWithRetry<Row>(read: () => Promise<Row[]>): Promise<Row | undefined> {
  return (await retryWhileEmpty(read))[0];
}
