/** The exceptions that the emulator raises, with a node's codes and summaries. */
const EXCEPTIONS = {
  // A node names this exception after its C++ type.
  std_exception: [13, 'could not insert object'],
  unpack_exception: [3015013, 'Unpack data exception'],
  transaction_exception: [3040000, 'Transaction exception'],
  tx_no_auths: [3040003, 'Transaction should have at least one required authority'],
  expired_tx_exception: [3040005, 'Expired Transaction'],
  tx_duplicate: [3040008, 'Duplicate transaction'],
  tx_not_found: [3040011, 'The transaction can not be found'],
  action_validate_exception: [3050000, 'Action validate exception'],
  account_name_exists_exception: [3050001, 'Account name already exists'],
  eosio_assert_message_exception: [3050003, 'eosio_assert_message assertion failure'],
  inline_action_too_big: [3050009, 'Inline Action exceeds maximum size limit'],
  unauthorized_ram_usage_increase: [3050010, 'Action attempts to increase RAM usage without authorization'],
  inline_action_too_big_nonprivileged: [3050012, 'Inline action too big for a non-privileged account'],
  action_return_value_exception: [3050014, 'action return value size too big'],
  permission_query_exception: [3060001, 'Permission Query Exception'],
  account_query_exception: [3060002, 'Account Query Exception'],
  contract_table_query_exception: [3060003, 'Contract Table Query Exception'],
  wasm_execution_error: [3070002, 'Runtime Error Processing WASM'],
  wasm_serialization_error: [3070003, 'Serialization Error Processing WASM'],
  overlapping_memory_error: [3070004, 'memcpy with overlapping memory'],
  ram_usage_exceeded: [3080001, 'Account using more than allotted RAM usage'],
  tx_net_usage_exceeded: [3080002, 'Transaction exceeded the network usage limit'],
  tx_irrelevant_sig: [3090002, 'Irrelevant signature included'],
  unsatisfied_authorization: [
    3090003,
    'Provided keys, permissions, and delays do not satisfy authorizations',
  ],
  missing_auth_exception: [3090004, 'Missing required authority'],
  irrelevant_auth_exception: [3090005, 'Irrelevant authority included'],
  unknown_block_exception: [3100002, 'Unknown block'],
  table_operation_not_permitted: [3160005, 'The table operation is not allowed'],
  set_exact_code: [3160008, 'Contract is already running this version of code'],
  crypto_api_exception: [3230001, 'Crypto API Exception'],
} as const;

export type Exception = keyof typeof EXCEPTIONS;

/** The chain's refusal of a transaction or a query. */
export class ChainException extends Error {
  readonly code: number;
  readonly what: string;

  constructor(
    readonly exception: Exception,
    message: string,
  ) {
    super(message);
    [this.code, this.what] = EXCEPTIONS[exception];
  }
}

/** Throws a `ChainException` unless the condition is true, like `EOS_ASSERT` in nodeos. */
export function chainAssert(condition: unknown, exception: Exception, message: string): asserts condition {
  if (!condition) throw new ChainException(exception, message);
}
