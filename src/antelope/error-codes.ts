// Programs depend on these codes, so never rename or remove one. docs/reference/errors.md explains each code.

export const INPUT_CODES = [
  'invalid_input',
  'invalid_name',
  'invalid_time',
  'invalid_value',
  'invalid_url',
  'invalid_key',
  'invalid_file',
  'invalid_abi',
  'invalid_proposal',
  'invalid_draft',
  'too_large',
  'unknown_account',
  'not_a_multisig',
  'no_history',
  'not_supported',
  'wrong_chain',
  'wallet_refused',
  'usage',
  'io_error',
  'no_key',
  'hash_required',
] as const;

export const REFUSAL_CODES = [
  'chain_refused',
  'proposal_not_found',
  'proposal_exists',
  'proposal_expired',
  'proposal_unusable',
  'not_enough_approvals',
  'too_early',
  'not_requested',
  'not_approved',
  'hash_mismatch',
  'review_changed',
  'cannot_cancel',
  'action_failed',
  'missing_grant',
  'limit_exceeded',
  'not_enough_ram',
  'wrong_permission',
  'keys_insufficient',
  'nothing_deferred',
  'nodes_disagree',
  'wallet_altered',
  'provider_altered',
  'provider_refused',
  'fee_over_limit',
  'fee_unpayable',
  'request_expired',
  'answered_no',
] as const;

export const NODE_CODES = [
  'node_error',
  'node_unreachable',
  'node_timeout',
  'node_rate_limited',
  'node_bad_answer',
  'node_inconsistent',
  'lost_write',
] as const;

export type InputCode = (typeof INPUT_CODES)[number];
export type RefusalCode = (typeof REFUSAL_CODES)[number];
export type NodeCode = (typeof NODE_CODES)[number];
/** Identifies the reason for an error. Codes stay the same between releases, but messages may change. */
export type ErrorCode = InputCode | RefusalCode | NodeCode;
