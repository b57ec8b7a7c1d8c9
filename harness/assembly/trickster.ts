// A token that can misbehave in each way that a review must see through. tests/support/trickster.ts has its ABI.
import * as env from 'as-chain/assembly/env';
import { actionData } from '../../assembly/wire/host';
import { Reader } from '../../assembly/wire/reader';
import { addBalance, balanceOf, findRow, firstWord, name, putRow } from '../../demo-contract/rows';

enum Mode {
  Honest,
  TakesFee,
  MovesNothing,
}

const FEE: i64 = 1;

function require(condition: bool): void {
  // The text "no".
  if (!condition) env.eosio_assert_message(0, memory.data<u8>([0x6e, 0x6f]), 2);
}

function take(from: u64, amount: i64, symbol: u64): void {
  env.require_auth(from);
  require(balanceOf(from, symbol) >= amount);
  addBalance(from, -amount, symbol);
}

function transfer(receiver: u64, input: Reader): void {
  const from = input.uint64();
  const to = input.uint64();
  const amount = i64(input.uint64());
  const symbol = input.uint64();
  env.require_recipient(from);
  env.require_recipient(to);
  const mode = i32(firstWord(receiver, 'mode', 0));
  if (mode == Mode.MovesNothing) return;
  take(from, mode == Mode.TakesFee ? amount + FEE : amount, symbol);
  addBalance(to, amount, symbol);
}

function keep(scope: u64, key: u64, keeper: u64): void {
  const found = findRow(scope, 'keepers', key);
  if (keeper != 0) putRow(scope, 'keepers', key, key, keeper);
  else if (found >= 0) env.db_remove_i64(found);
}

export function apply(receiver: u64, code: u64, action: u64): void {
  const input = actionData();
  if (code != receiver) {
    // As a recipient, it records who paid last.
    if (action == name('transfer')) keep(receiver, name('payer'), input.uint64());
  } else if (action == name('transfer')) {
    transfer(receiver, input);
  } else if (action == name('setmode')) {
    putRow(receiver, 'mode', 0, input.uint64(), 0);
  } else if (action == name('mint')) {
    addBalance(input.uint64(), input.uint64(), input.uint64());
  } else if (action == name('debit')) {
    take(input.uint64(), input.uint64(), input.uint64());
  } else if (action == name('inlinedebit')) {
    if (env.get_sender() != 0) take(input.uint64(), input.uint64(), input.uint64());
  } else if (action == name('directonly')) {
    require(env.get_sender() == 0);
  } else if (action == name('keep')) {
    keep(input.uint64(), input.uint64(), input.uint64());
  } else if (action == name('keepsender')) {
    keep(receiver, name('sender'), env.get_sender());
  } else if (action == name('stamp')) {
    putRow(receiver, 'stamps', 0, env.current_time(), 0);
  } else if (action == name('fill')) {
    const scope = input.uint64();
    for (let key = input.uint64(); key > 0; key--) putRow(scope, 'stamps', key, key, 0);
  } else if (action == name('never')) {
    // This only gives the wasm the import by which an old eosio.wrap is recognised.
    env.send_deferred(0, 0, 0, 0, 0);
  }
}
