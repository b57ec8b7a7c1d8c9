import * as env from 'as-chain/assembly/env';
import { Bytes } from './bytes';
import { check_transaction_authorization } from './env';
import { Level } from './level';
import { Reader } from './reader';
import { Writer } from './writer';

export const HASH_SIZE: u32 = 32;

/** Spare bytes after the action data, so that a row can be built around the transaction in it. */
const ACTION_DATA_SLACK: u32 = 9;

export function actionData(): Reader {
  const size = env.action_data_size();
  const start = heap.alloc(size + ACTION_DATA_SLACK);
  env.read_action_data(start, size);
  return new Reader(new Bytes(start, size));
}

export function self(): u64 {
  return env.current_receiver();
}

/** The block's time in microseconds. */
export function now(): u64 {
  return env.current_time();
}

export function requireAccount(account: u64): void {
  env.require_auth(account);
}

export function requireLevel(level: Level): void {
  env.require_auth2(level.actor, level.permission);
}

export function requireHash(data: Bytes, hash: Bytes): void {
  env.assert_sha256(data.start, data.size, hash.start);
}

export function writeHash(output: Writer, data: Bytes): void {
  env.sha256(data.start, data.size, output.advance(HASH_SIZE));
}

/** The chain's own authority check, given a packed `permission_level[]` and no keys. */
export function chainAuthorizes(transaction: Bytes, levels: Bytes): bool {
  return (
    check_transaction_authorization(transaction.start, transaction.size, 0, 0, levels.start, levels.size) == 1
  );
}

export function returnValue(value: Bytes): void {
  env.set_action_return_value(value.start, value.size);
}
