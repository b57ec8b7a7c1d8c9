import { Serializer } from '@wharfkit/antelope';
import type { Action, BytesType, Transaction } from '@wharfkit/antelope';
import { levelOf } from '../src/antelope/authority/permissions.js';
import { level } from '../src/antelope/builders.js';
import { call } from './chain.js';
import type { ActionTrace, Chain } from './chain.js';
import { MSIG } from './contracts.js';

/** The parts of a `World` that a proposal uses. */
interface ProposalSetting {
  readonly chain: Chain;
  readonly contract: string;
  /** An account that is not a signer. It executes by default, to show that anyone can. */
  readonly dave: string;
  action(name: string, signer: string | string[], data: object): Action;
  push(...actions: Action[]): Promise<ActionTrace[]>;
  pushMany(actions: Action[]): Promise<void>;
}

export interface ProposalFields {
  proposer: string;
  name: string;
  requested: string[];
  transaction: Transaction;
  description?: string;
}

/** Decodes with WharfKit and the built ABI, so that the contract's bytes are checked by a serializer that we did not write. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- plain JSON, shaped by the ABI
export function decode(type: string, data: BytesType): any {
  return Serializer.objectify(Serializer.decode({ abi: MSIG.abi, type, data }));
}

/** Converts a time as the chain writes it to milliseconds. */
export function timeOf(text: string): number {
  return Date.parse(`${text}Z`);
}

/** Builds and sends the actions for one proposal, and reads its rows. */
export class ProposalHandle {
  readonly key: { proposer: string; proposal_name: string };

  constructor(
    private readonly world: ProposalSetting,
    readonly fields: ProposalFields,
  ) {
    this.key = { proposer: fields.proposer, proposal_name: fields.name };
  }

  get hash(): string {
    return String(this.fields.transaction.id);
  }

  proposeAction(signer = this.fields.proposer): Action {
    const { requested, transaction: trx, description } = this.fields;
    return this.world.action('propose', signer, {
      ...this.key,
      requested: requested.map(level),
      trx,
      description,
    });
  }

  approveAction(signer: string, proposal_hash?: string): Action {
    return this.world.action('approve', signer, { ...this.key, level: level(signer), proposal_hash });
  }

  unapproveAction(signer: string, reason?: string): Action {
    return this.world.action('unapprove', signer, { ...this.key, level: level(signer), reason });
  }

  cancelAction(canceler = this.fields.proposer): Action {
    return this.world.action('cancel', canceler, { ...this.key, canceler });
  }

  execAction(executer = this.world.dave): Action {
    return this.world.action('exec', executer, { ...this.key, executer });
  }

  propose(): Promise<ActionTrace[]> {
    return this.world.push(this.proposeAction());
  }

  approve(...signers: string[]): Promise<void> {
    return this.world.pushMany(signers.map((signer) => this.approveAction(signer)));
  }

  unapprove(signer: string, reason?: string): Promise<ActionTrace[]> {
    return this.world.push(this.unapproveAction(signer, reason));
  }

  cancel(canceler?: string): Promise<ActionTrace[]> {
    return this.world.push(this.cancelAction(canceler));
  }

  exec(executer?: string): Promise<ActionTrace[]> {
    return this.world.push(this.execAction(executer));
  }

  async status() {
    const [trace] = await this.world.chain.readOnly(this.world.action('status', [], this.key));
    return decode('proposal_status', trace?.return_value_hex_data ?? '');
  }

  async state(): Promise<string> {
    return (await this.status()).state;
  }

  /** The row's bytes as hex, if it exists. */
  async rawRow(table: 'proposal' | 'approvals2'): Promise<string | undefined> {
    const { proposer: scope, name } = this.fields;
    const query = {
      code: this.world.contract,
      scope,
      table,
      json: false,
      lower_bound: name,
      upper_bound: name,
    };
    return (await call(this.world.chain.provider, 'get_table_rows', query)).rows[0];
  }

  async row() {
    return decode('proposal', (await this.rawRow('proposal')) ?? '');
  }

  async approvals() {
    const row = decode('approvals_info', (await this.rawRow('approvals2')) ?? '');
    type Entry = { level: { actor: string; permission: string }; time: string };
    const times = (list: Entry[]) => list.map((entry) => timeOf(entry.time));
    const levels = (list: Entry[]) => list.map((entry) => levelOf(entry.level));
    const { requested_approvals: requested, provided_approvals: provided } = row;
    return {
      version: row.version as number,
      requested: levels(requested),
      provided: levels(provided),
      requestedTimes: times(requested),
      providedTimes: times(provided),
    };
  }

  async exists(): Promise<boolean> {
    return (await this.rawRow('proposal')) !== undefined || (await this.rawRow('approvals2')) !== undefined;
  }
}
