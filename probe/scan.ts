// Searches a multisig's proposals in many scopes. It stops after the given amount of work, and reports where to resume.
import * as env from 'as-chain/assembly/env';
import * as answer from './answer';
import { endOf, includes, WORD } from './list';

// The names `proposal` and `approvals2`.
const PROPOSALS: u64 = 0xade95a60d1000000;
const APPROVALS: u64 = 0x356b7a6cd1c08000;

// An approval is an actor, a permission and a time.
const APPROVAL_SIZE: usize = 24;
const FINGERPRINT_SIZE: u32 = 16;

// A unit of work is about a microsecond: one scope, one row, or this many bytes read, searched or sent.
const BYTES_READ: u32 = 1024;
const BYTES_SEARCHED: u32 = 80;
const BYTES_SENT: u32 = 32;
let workLeft: i32 = 0;

/** The fixed part of a request. Two lists follow it: the accounts, and the scopes. */
@unmanaged
class Request {
  contract: u64;
  /** Where to begin in the first scope. */
  firstKey: u64;
  /** How many units of work to do. */
  work: u64;
  /** The range of expirations to report, in seconds. */
  earliest: u64;
  latest: u64;
  /** A row larger than this is sent as its fingerprint. */
  largestRow: u64;
  /** If not 0, the proposal's row must contain this name somewhere. */
  mentioned: u64;
  /** If not 0, an account matches only as the proposer or an approver, and not when it is only requested. */
  approvedOnly: u64;
}

class Row {
  start: usize = 0;
  size: u32 = 0;
  private capacity: u32 = 0;

  /** Leaves the row empty if the iterator does not point at a row. */
  read(iterator: i32): void {
    this.size = iterator < 0 ? 0 : env.db_get_i64(iterator, this.start, 0);
    if (this.size > this.capacity) {
      // Memory is never freed, so the buffer grows in large steps.
      this.capacity = 2 * this.size;
      this.start = heap.alloc(this.capacity);
    }
    if (this.size > 0) env.db_get_i64(iterator, this.start, this.size);
    workLeft -= this.size / BYTES_READ;
  }

  mentions(name: u64): bool {
    const last = this.start + this.size - WORD;
    let at = this.start;
    while (at <= last && load<u64>(at) != name) at++;
    workLeft -= u32(at - this.start) / BYTES_SEARCHED;
    return at <= last;
  }

  send(largest: u64): void {
    const isWhole = this.size == 0 || this.size <= largest;
    const size = isWhole ? this.size : FINGERPRINT_SIZE;
    if (!isWhole) env.sha256(this.start, this.size, hash);
    answer.uint32(this.size);
    answer.bytes(isWhole ? this.start : hash, size);
    workLeft -= size / BYTES_SENT + 1;
  }
}

const hash = memory.data(32, 8);
// The start of a proposal's row: its name, the transaction's size in up to five bytes, and the expiration.
const HEAD_SIZE: u32 = 17;
const head = memory.data(HEAD_SIZE, 8);
const nextKey = memory.data(8, 8);
let position: usize = 0;

function readVaruint(): u32 {
  let value: u32 = 0;
  for (let shift: u32 = 0, byte: u32 = 0x80; byte >= 0x80; shift += 7) {
    byte = load<u8>(position++);
    value |= (byte & 0x7f) << shift;
  }
  return value;
}

/** The approvals row contains a version, a name, the requested approvals and the provided approvals. */
function listsAny(approvals: Row, accounts: usize, approvedOnly: bool): bool {
  if (approvals.size == 0) return false;
  position = approvals.start + 1 + WORD;
  for (let list = 0; list < 2; list++) {
    const size = readVaruint() * APPROVAL_SIZE;
    const end = position + size;
    if (list == 0 && approvedOnly) position = end;
    for (; position < end; position += APPROVAL_SIZE) {
      if (includes(accounts, load<u64>(position))) return true;
    }
  }
  return false;
}

function finish(index: u32, key: u64): void {
  answer.uint32(answer.END);
  answer.uint32(index);
  store<u64>(nextKey, key);
  answer.bytes(nextKey, 8);
  answer.flush();
}

export function scan(data: usize): void {
  const request = changetype<Request>(data);
  workLeft = i32(request.work);
  const accounts = data + offsetof<Request>();
  const scopes = endOf(accounts);
  const proposal = new Row();
  const approvals = new Row();
  let index: u32 = 0;
  for (let item = scopes + WORD; item < endOf(scopes); item += WORD, index++) {
    const scope = load<u64>(item);
    const isWanted = load<u64>(accounts) == 0 || includes(accounts, scope);
    let at = env.db_lowerbound_i64(request.contract, scope, PROPOSALS, index == 0 ? request.firstKey : 0);
    for (workLeft--; at >= 0; at = env.db_next_i64(at, nextKey)) {
      env.db_get_i64(at, head, HEAD_SIZE);
      const key = load<u64>(head);
      if (workLeft-- <= 0) return finish(index, key);
      position = head + WORD;
      readVaruint();
      const expiration = load<u32>(position);
      if (expiration < request.earliest || expiration > request.latest) continue;

      approvals.read(env.db_find_i64(request.contract, scope, APPROVALS, key));
      if (!isWanted && !listsAny(approvals, accounts, request.approvedOnly != 0)) continue;
      proposal.read(at);
      if (request.mentioned != 0 && !proposal.mentions(request.mentioned)) continue;
      answer.uint32(index);
      answer.bytes(head, 8);
      answer.uint32(expiration);
      proposal.send(request.largestRow);
      approvals.send(request.largestRow);
    }
  }
  finish(index, 0);
}
