// Table `approvals2`, scoped by proposer: version, proposal_name, requested, provided, then zeros.
import { NOT_FOUND, OLD_FORMAT } from '../errors';
import { APPROVALS, APPROVALS2 } from '../names';
import { Bytes } from '../wire/bytes';
import { fail } from '../wire/check';
import { Level } from '../wire/level';
import { Reader } from '../wire/reader';
import { varuintSize, Writer } from '../wire/writer';
import { APPROVAL_SIZE, ApprovalList } from './approval-list';
import { Row } from './row';

const VERSION: u8 = 1;
const PREFIX_SIZE: u32 = 1 + 8;

/** A row size that fits the permissions however they are split between the two lists. An even split needs the most. */
function roomFor(levels: u32): u32 {
  return PREFIX_SIZE + varuintSize(levels) + varuintSize(levels / 2) + levels * APPROVAL_SIZE;
}

function startRow(name: u64, size: u32): Writer {
  const output = Writer.ofSize(size);
  output.uint8(VERSION);
  output.uint64(name);
  return output;
}

/** Writes the list, followed by the `added` permission if there is one. */
function writeList(output: Writer, list: ApprovalList, added: Level | null = null, time: u64 = 0): void {
  output.varuint(list.length + (added ? 1 : 0));
  output.raw(list.items);
  if (added) {
    output.level(added);
    output.uint64(time);
  }
}

export class Approvals {
  readonly requested: ApprovalList;
  readonly provided: ApprovalList;
  private readonly size: u32;

  private constructor(
    private readonly row: Row,
    private readonly name: u64,
  ) {
    const data = row.read();
    const reader = new Reader(data);
    reader.skip(PREFIX_SIZE);
    this.requested = ApprovalList.read(reader);
    this.provided = ApprovalList.read(reader);
    this.size = data.size;
  }

  static open(proposer: u64, name: u64): Approvals {
    const row = Row.find(APPROVALS2, proposer, name);
    // Approvals in the 2018 format have no time, so invalidations and delays could not be checked against them.
    if (!row) fail(Row.find(APPROVALS, proposer, name) ? OLD_FORMAT : NOT_FOUND);
    return new Approvals(row!, name);
  }

  static create(proposer: u64, name: u64, requested: ApprovalList): void {
    const output = startRow(name, roomFor(requested.length));
    writeList(output, requested);
    output.varuint(0);
    Row.store(APPROVALS2, proposer, name, proposer, output.target);
  }

  /** Erases a proposal's approvals from whichever table contains them, without reading them. */
  static discard(proposer: u64, name: u64): void {
    let row = Row.find(APPROVALS2, proposer, name);
    if (!row) row = Row.find(APPROVALS, proposer, name);
    if (row) row.erase();
  }

  /** Updates the row, moving the permission to the end of the provided list. This object is stale afterwards. */
  provide(level: Level, time: u64): void {
    this.move(level, time, true);
  }

  /** Updates the row, moving the permission to the end of the requested list. This object is stale afterwards. */
  withdraw(level: Level, time: u64): void {
    this.move(level, time, false);
  }

  erase(): void {
    this.row.erase();
  }

  private move(level: Level, time: u64, toProvided: bool): void {
    const room = max(this.size, roomFor(this.requested.length + this.provided.length));
    const output = startRow(this.name, room);
    this.requested.remove(level);
    this.provided.remove(level);
    writeList(output, this.requested, toProvided ? null : level, time);
    writeList(output, this.provided, toProvided ? level : null, time);
    // The row keeps its size, except that an unpadded eosio.msig row with 128 or more permissions can grow by a byte.
    this.row.update(new Bytes(output.target.start, max(this.size, output.written.size)));
  }
}
