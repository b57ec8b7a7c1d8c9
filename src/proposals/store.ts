// The contract's tables, read from their raw bytes, which are the same for cyber.msig and eosio.msig.
import { Checksum256, Serializer, TimePointSec } from '@wharfkit/antelope';
import type { Bytes, Name, PermissionLevel, TimePoint, Transaction } from '@wharfkit/antelope';
import { unpackTransaction } from '../antelope/abi/transaction.js';
import { levelOf } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { badInput, refused } from '../antelope/errors.js';
import { readRows, readScopes } from '../chain/tables.js';
import type { Table } from '../chain/tables.js';
import type { ChainView } from '../chain/view.js';
import { MSIG_ABI } from './msig-abi.js';
import type { ProposalId } from './msig-actions.js';
import type { Target } from './target.js';
import type { Wording } from './wording.js';

/** Whose rules apply: ours, the reference eosio.msig's, or those of the older one that defers. */
export type Dialect = 'cyber.msig' | 'eosio.msig' | 'deferred';

/** Times are in milliseconds. */
export interface ProposalRow {
  name: string;
  packed: Bytes;
  expiration: number;
  storedExecTime: number | undefined;
  description: string;
}

export interface ApprovalsRow {
  name: string;
  requested: Level[];
  provided: { level: Level; time: number }[];
}

export interface Proposal extends ProposalRow {
  proposer: string;
  /** Undefined if the stored bytes are malformed, as eosio.msig allowed. */
  transaction: Transaction | undefined;
  trailingBytes: number;
  /** Undefined for a proposal of 2018. */
  approvals: ApprovalsRow | undefined;
}

type WireApproval = { level: PermissionLevel; time: TimePoint };

function decode<Wire>(type: string, data: Bytes): Wire {
  return Serializer.decode({ abi: MSIG_ABI, type, data }) as Wire;
}

function decodeProposal(data: Bytes): ProposalRow {
  type Wire = {
    proposal_name: Name;
    packed_transaction: Bytes;
    earliest_exec_time?: TimePoint;
    description?: string;
  };
  const {
    proposal_name,
    packed_transaction: packed,
    earliest_exec_time,
    description,
  } = decode<Wire>('proposal', data);
  return {
    name: String(proposal_name),
    packed,
    expiration: Serializer.decode({ type: TimePointSec, data: packed }).toMilliseconds(),
    storedExecTime: earliest_exec_time?.toMilliseconds(),
    description: description ?? '',
  };
}

function decodeApprovals(data: Bytes): ApprovalsRow {
  type Wire = {
    proposal_name: Name;
    requested_approvals: WireApproval[];
    provided_approvals: WireApproval[];
  };
  const { proposal_name, requested_approvals, provided_approvals } = decode<Wire>('approvals_info', data);
  return {
    name: String(proposal_name),
    requested: requested_approvals.map(({ level }) => levelOf(level)),
    provided: provided_approvals.map(({ level, time }) => ({
      level: levelOf(level),
      time: time.toMilliseconds(),
    })),
  };
}

function decodeInvalidation(data: Bytes): { name: string; time: number } {
  const row = decode<{ account: Name; last_invalidation_time: TimePoint }>('invalidation', data);
  return { name: String(row.account), time: row.last_invalidation_time.toMilliseconds() };
}

export function assemble(proposer: string, row: ProposalRow, approvals: ApprovalsRow | undefined): Proposal {
  const unpacked = unpackTransaction(row.packed);
  return {
    ...row,
    proposer,
    transaction: unpacked?.transaction,
    trailingBytes: unpacked?.trailing ?? 0,
    approvals,
  };
}

export function hashOf(proposal: ProposalRow): string {
  return String(Checksum256.hash(proposal.packed));
}

/** One multisig contract, as one operation sees it. */
export class Store implements Target {
  private constructor(
    readonly view: ChainView,
    readonly contract: string,
    readonly wording: Wording,
    readonly dialect: Dialect,
  ) {}

  static async open({ view, contract, wording }: Target): Promise<Store> {
    const schema = await view.schema(contract);
    if (!schema?.abi.tables.some(({ name }) => String(name) === 'approvals2')) {
      const advice = `Check ${wording.node} and ${wording.contract}. On most public chains the multisig is eosio.msig.`;
      throw badInput('not_a_multisig', `${contract} is not a multisig contract on this chain.`, [advice]);
    }
    const storesTime = schema.abi
      .getStruct('proposal')
      ?.fields.some(({ name }) => name === 'earliest_exec_time');
    return new Store(
      view,
      contract,
      wording,
      schema.actionType('status') ? 'cyber.msig' : storesTime ? 'eosio.msig' : 'deferred',
    );
  }

  proposers(): Promise<string[]> {
    return readScopes(this.view, this.contract, 'proposal');
  }

  proposalRows(proposer: string, name?: string): Promise<ProposalRow[]> {
    // Small pages, as one row can hold half a megabyte.
    return readRows(this.view, this.table('proposal', 20, decodeProposal), proposer, name);
  }

  approvalsRows(proposer: string, name?: string): Promise<ApprovalsRow[]> {
    return readRows(this.view, this.table('approvals2', 200, decodeApprovals), proposer, name);
  }

  /** The time of each account's last invalidation. */
  invalidations(): Promise<ReadonlyMap<string, number>> {
    return this.view.once(`invalidations ${this.contract}`, async () => {
      const rows = await readRows(this.view, this.table('invals', 1000, decodeInvalidation), this.contract);
      return new Map(rows.map(({ name, time }) => [name, time]));
    });
  }

  async find({ proposer, proposal_name: name }: ProposalId): Promise<Proposal | undefined> {
    const [[row], [approvals]] = await Promise.all([
      this.proposalRows(proposer, name),
      this.approvalsRows(proposer, name),
    ]);
    return row && assemble(proposer, row, approvals);
  }

  async proposal(id: ProposalId): Promise<Proposal> {
    const found = await this.find(id);
    if (!found) {
      throw refused('proposal_not_found', 'proposal not found', [notFoundAdvice(id.proposer, this.wording)]);
    }
    return found;
  }

  private table<Row extends { name: string }>(
    table: string,
    pageSize: number,
    decodeRow: (data: Bytes) => Row,
  ): Table<Row> {
    return { code: this.contract, table, pageSize, decode: decodeRow, keyOf: (row) => row.name };
  }
}

export function notFoundAdvice(proposer: string, wording: Wording): string {
  return `It may have been executed or cancelled. ${wording.listOf(proposer)} shows what is open.`;
}
