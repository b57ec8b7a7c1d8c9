// Minimal helpers for names, rows and token balances. The tests' contracts use them too.
import * as env from 'as-chain/assembly/env';

const row = memory.data(16, 8);

export function name(text: string): u64 {
  let value: u64 = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const digit = code >= 0x61 ? code - 0x61 + 6 : code >= 0x31 ? code - 0x30 : 0;
    value |= u64(digit) << (59 - 5 * i);
  }
  return value;
}

export function findRow(scope: u64, table: string, key: u64): i32 {
  return env.db_find_i64(env.current_receiver(), scope, name(table), key);
}

/** The first word of a row, or 0 if there is none. */
export function firstWord(scope: u64, table: string, key: u64): u64 {
  const found = findRow(scope, table, key);
  if (found < 0) return 0;
  env.db_get_i64(found, row, 16);
  return load<u64>(row);
}

/** Stores a row of two words. The contract pays for it. */
export function putRow(scope: u64, table: string, key: u64, first: u64, second: u64): void {
  const found = findRow(scope, table, key);
  store<u64>(row, first);
  store<u64>(row, second, 8);
  if (found >= 0) env.db_update_i64(found, 0, row, 16);
  else env.db_store_i64(scope, name(table), env.current_receiver(), key, row, 16);
}

export function balanceOf(account: u64, symbol: u64): i64 {
  return firstWord(account, 'accounts', symbol >> 8);
}

export function addBalance(account: u64, amount: i64, symbol: u64): void {
  putRow(account, 'accounts', symbol >> 8, balanceOf(account, symbol) + amount, symbol);
}
