// Sends the model's operations to the wasm, and reads the chain's state back in the model's format.
import { createHash } from 'node:crypto';
import { Transaction } from '@wharfkit/antelope';
import { ramUsage, rawRows, Refusal } from '../../harness/chain.js';
import { decode, timeOf } from '../../harness/proposal.js';
import { authority, level, rawAction, updateAuth } from '../../src/antelope/builders.js';
import { nameValue } from '../../src/emulator/names.js';
import { findTable, rowsFrom } from '../../src/emulator/vert.js';

const entries = (list) =>
  list.map(({ level, time }) => ({ level: `${level.actor}@${level.permission}`, time: timeOf(time) }));

const READERS = {
  proposal: ({
    proposal_name: name,
    packed_transaction: packed,
    earliest_exec_time: column,
    description,
  }) => ({
    name,
    hash: createHash('sha256').update(packed, 'hex').digest('hex'),
    column: column ? timeOf(column) : null,
    description: description ?? '',
  }),
  approvals_info: (row) => ({
    name: row.proposal_name,
    requested: entries(row.requested_approvals),
    provided: entries(row.provided_approvals),
  }),
  invalidation: (row) => [row.account, timeOf(row.last_invalidation_time)],
  proposal_status: ({ proposal_hash: hash, expiration, earliest_exec_time: earliest, ...rest }) => ({
    ...rest,
    hash,
    expiration: timeOf(expiration) / 1000,
    earliest: earliest && timeOf(earliest),
  }),
};

export class Rig {
  // WharfKit is the slowest part of a step, and most steps repeat earlier actions and rows, so results are cached.
  private readonly cache = new Map();

  constructor(
    private readonly world,
    private readonly accounts,
  ) {}

  /** Builds the operation's action. For a proposal, it also sets `operation.hash`. */
  build(operation) {
    const { kind, key = '', signer, account } = operation;
    const [proposer, proposal_name] = key.split('/');
    const action = (data) => this.world.action(kind, signer ?? [], { proposer, proposal_name, ...data });
    if (kind === 'propose') {
      const { serial, declared, inner, expiration, delay: delay_sec, levels, description } = operation;
      const note = rawAction(this.world.dave, 'note', declared, serial.toString(16).padStart(8, '0'));
      const actions = [note, ...(inner ? [this.build(inner)] : [])];
      const trx = Transaction.from({ expiration, ref_block_num: 0, ref_block_prefix: 0, delay_sec, actions });
      operation.hash = String(trx.id);
      return action({ requested: levels.map(level), trx, description: description || undefined });
    }
    return this.cached(JSON.stringify(operation), () => {
      if (kind !== 'updateauth') {
        const approver = operation.level && level(operation.level);
        return action({
          level: approver,
          proposal_hash: operation.hash,
          reason: operation.reason,
          account,
          canceler: account,
          executer: account,
        });
      }
      const { threshold, members, waits } = operation.authority;
      return updateAuth(operation.level, authority(threshold, members, waits), { signer });
    });
  }

  /** 'done' or the error, and the serial numbers of the proposals that ran. */
  async send(action) {
    try {
      const notes = (await this.world.push(action)).filter(({ act }) => act.name === 'note');
      return { outcome: 'done', ran: notes.map(({ act }) => parseInt(act.data, 16)) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const [line] = error.message.split('\n');
      return {
        outcome: line
          .replace(/^\w+: (assertion failure with message: )?/, '')
          .replace(/(?<=^missing authority) .*/, ''),
        ran: [],
      };
    }
  }

  /** After a refusal, pass in the earlier statuses to save time. The rows that determine them are still read. */
  async observe(statuses?) {
    const { chain, contract } = this.world;
    const seen = { proposals: {}, statuses: statuses ?? {}, sizes: {}, ram: {} };
    for (const account of this.accounts) {
      seen.ram[account] = chain.emulator?.state.account(account).ramUsage ?? (await ramUsage(chain, account));
      for (const [table, type] of [
        ['proposal', 'proposal'],
        ['approvals2', 'approvals_info'],
      ]) {
        for (const hex of await this.rows(account, table)) {
          const { name, ...fields } = this.read(type, hex);
          const key = `${account}/${name}`;
          seen.proposals[key] = { ...seen.proposals[key], ...fields };
          seen.sizes[key] = [...(seen.sizes[key] ?? []), hex.length / 2];
        }
      }
    }
    for (const key in statuses ? {} : seen.proposals) {
      const [trace] = await chain.readOnly(this.build({ kind: 'status', key }));
      seen.statuses[key] = this.read('proposal_status', trace.return_value_hex_data);
    }
    const invalidations = (await this.rows(contract, 'invals')).map((hex) => this.read('invalidation', hex));
    return { ...seen, invalidations: Object.fromEntries(invalidations) };
  }

  private rows(scope, table) {
    const { chain, contract } = this.world;
    if (!chain.emulator) return rawRows(chain, contract, scope, table);
    const found = findTable(chain.emulator.state.vert, ...[contract, scope, table].map(nameValue));
    return [...rowsFrom(found)].map(({ value }) => Buffer.from(value).toString('hex'));
  }

  private read(type, hex) {
    return this.cached(type + hex, () => READERS[type](decode(type, hex)));
  }

  private cached(key, compute) {
    if (!this.cache.has(key)) this.cache.set(key, compute());
    return this.cache.get(key);
  }
}
