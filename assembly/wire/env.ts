// The only host function we need that as-chain does not declare. The file's name sets the import module, `env`.
export declare function check_transaction_authorization(
  transaction: usize,
  transactionSize: u32,
  keys: usize,
  keysSize: u32,
  levels: usize,
  levelsSize: u32,
): i32;
