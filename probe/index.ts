// A contract that exists only inside a dry run, and reports other contracts' rows. It writes to no table.
// src/simulate/ builds its requests and reads its answers. docs/design/simulation.md gives their formats.
import * as env from 'as-chain/assembly/env';
import * as answer from './answer';
import { get_code_hash } from './env';
import { endOf, WORD } from './list';
import { scan } from './scan';

// The names `read`, `scan` and `send`.
const READ: u64 = 0xba8c900000000000;
const SCAN: u64 = 0xc20d300000000000;
const SEND: u64 = 0xc2a6900000000000;

const MAX_TABLE_ROWS: u32 = 256;
const MAX_TABLE_BYTES: u32 = 32 * 1024;
// These two limits apply to a whole request, so that a stranger's tables cannot keep the node busy.
let rowsLeft: u32 = 8000;
let bytesLeft: u32 = 256 * 1024;

const TOO_LARGE: u32 = u32.MAX_VALUE;
const NO_ROOM: u32 = u32.MAX_VALUE - 1;

const key = memory.data(8, 8);
const row = memory.data(MAX_TABLE_BYTES, 8);

function hasCode(account: u64): bool {
  // The hash follows a version of one byte and a sequence number of eight.
  get_code_hash(account, 0, row, MAX_TABLE_BYTES);
  return (load<u64>(row, 9) | load<u64>(row, 17) | load<u64>(row, 25) | load<u64>(row, 33)) != 0;
}

/** Counts the rows before anything is copied, so that a table is reported either completely or not at all. */
function countRows(end: i32): u32 {
  let rows: u32 = 0;
  let bytes: u32 = 0;
  for (let at = env.db_previous_i64(end, key); at >= 0; at = env.db_previous_i64(at, key)) {
    if (rowsLeft == 0) return NO_ROOM;
    rowsLeft--;
    bytes += env.db_get_i64(at, row, 0);
    if (++rows > MAX_TABLE_ROWS || bytes > MAX_TABLE_BYTES) return TOO_LARGE;
  }
  if (bytes > bytesLeft) return NO_ROOM;
  bytesLeft -= bytes;
  return rows;
}

function reportTable(index: u32, code: u64, scope: u64, table: u64): void {
  const end = env.db_end_i64(code, scope, table);
  if (end == -1) return;
  const rows = countRows(end);
  answer.uint32(index);
  answer.uint32(rows);
  if (rows == TOO_LARGE || rows == NO_ROOM) return;
  // The rows are read backwards from the end, because the host returns a row's key only when stepping to that row.
  for (let at = env.db_previous_i64(end, key); at >= 0; at = env.db_previous_i64(at, key)) {
    const size = env.db_get_i64(at, row, MAX_TABLE_BYTES);
    answer.bytes(key, 8);
    answer.uint32(size);
    answer.bytes(row, size);
  }
}

function read(request: usize, requestEnd: usize): void {
  for (let account = request + WORD; account < endOf(request); account += WORD) {
    answer.byte(u8(hasCode(load<u64>(account))));
  }
  let index: u32 = 0;
  for (let area = endOf(request); area < requestEnd;) {
    const scopes = endOf(area + WORD);
    for (let table = area + 2 * WORD; table < scopes; table += WORD) {
      for (let scope = scopes + WORD; scope < endOf(scopes); scope += WORD) {
        reportTable(index++, load<u64>(area), load<u64>(scope), load<u64>(table));
      }
    }
    area = endOf(scopes);
  }
  answer.uint32(answer.END);
  answer.flush();
}

export function apply(receiver: u64, code: u64, action: u64): void {
  if (code != receiver) return;
  const size = env.action_data_size();
  const data = heap.alloc(size);
  env.read_action_data(data, size);
  if (action == READ) read(data, data + size);
  else if (action == SCAN) scan(data);
  else if (action == SEND) env.send_inline(data, size);
}
