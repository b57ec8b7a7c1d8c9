// The one host function that as-chain does not bind. This file's name is its import module.
export declare function check_transaction_authorization(
  transaction: usize,
  transactionSize: u32,
  keys: usize,
  keysSize: u32,
  levels: usize,
  levelsSize: u32,
): i32;
