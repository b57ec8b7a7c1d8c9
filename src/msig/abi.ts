// The only definition of the contract's ABI. The build adds the Ricardian contracts to make the .abi file.
import { ABI } from '@wharfkit/antelope';
import { actionsOf, PERMISSION_LEVEL, struct, tableOf } from '../antelope/abi/define.js';

const proposal = { proposer: 'name', proposal_name: 'name' };

const actions = [
  struct('propose', {
    ...proposal,
    requested: 'permission_level[]',
    trx: 'transaction',
    description: 'string$',
  }),
  struct('approve', { ...proposal, level: 'permission_level', proposal_hash: 'checksum256$' }),
  struct('unapprove', { ...proposal, level: 'permission_level', reason: 'string$' }),
  struct('cancel', { ...proposal, canceler: 'name' }),
  struct('exec', { ...proposal, executer: 'name' }),
  struct('invalidate', { account: 'name' }),
  struct('status', proposal),
];

const transaction = [
  struct('action', { account: 'name', name: 'name', authorization: 'permission_level[]', data: 'bytes' }),
  struct('extension', { type: 'uint16', data: 'bytes' }),
  struct('transaction_header', {
    expiration: 'time_point_sec',
    ref_block_num: 'uint16',
    ref_block_prefix: 'uint32',
    max_net_usage_words: 'varuint32',
    max_cpu_usage_ms: 'uint8',
    delay_sec: 'varuint32',
  }),
  struct(
    'transaction',
    { context_free_actions: 'action[]', actions: 'action[]', transaction_extensions: 'extension[]' },
    'transaction_header',
  ),
];

const results = [
  struct('proposal', {
    proposal_name: 'name',
    packed_transaction: 'bytes',
    earliest_exec_time: 'time_point?$',
    description: 'string$',
  }),
  struct('approval', { level: 'permission_level', time: 'time_point' }),
  struct('approvals_info', {
    version: 'uint8',
    proposal_name: 'name',
    requested_approvals: 'approval[]',
    provided_approvals: 'approval[]',
  }),
  struct('old_approvals_info', {
    proposal_name: 'name',
    requested_approvals: 'permission_level[]',
    provided_approvals: 'permission_level[]',
  }),
  struct('invalidation', { account: 'name', last_invalidation_time: 'time_point' }),
  struct('proposal_status', {
    state: 'name',
    proposal_hash: 'checksum256',
    expiration: 'time_point_sec',
    earliest_exec_time: 'time_point?',
    approved: 'uint32',
    invalidated: 'uint32',
    outstanding: 'uint32',
  }),
];

/** The ABI of cyber.msig, without its Ricardian contracts. */
export const MSIG_ABI: ABI = ABI.from({
  version: 'eosio::abi/1.2',
  structs: [...actions, PERMISSION_LEVEL, ...transaction, ...results],
  actions: actionsOf(actions),
  tables: [
    tableOf('proposal', 'proposal'),
    tableOf('approvals2', 'approvals_info'),
    tableOf('invals', 'invalidation'),
    // The contract never writes this table, but older clients ask for it.
    tableOf('approvals', 'old_approvals_info'),
  ],
  action_results: [{ name: 'status', result_type: 'proposal_status' }],
});
