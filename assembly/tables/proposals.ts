// Table `proposal`, scoped by proposer: proposal_name, packed_transaction, then the tail.
// The tail is earliest_exec_time, the description unless it is empty, and zeros.
import { NOT_FOUND } from '../errors';
import { PROPOSAL } from '../names';
import { Bytes } from '../wire/bytes';
import { check } from '../wire/check';
import { Reader } from '../wire/reader';
import { Header, MAX_HEADER_SIZE, Transaction } from '../wire/transaction';
import { varuintSize, Writer } from '../wire/writer';
import { Row } from './row';

const NAME_SIZE: u32 = 8;
const TIME_SIZE: u32 = 8;
const MAX_VARUINT_SIZE: u32 = 5;

function tailSize(withTime: bool, description: Bytes): u32 {
  const descriptionSize = description.size == 0 ? 0 : varuintSize(description.size) + description.size;
  return 1 + (withTime ? TIME_SIZE : 0) + descriptionSize;
}

/** The tail is built in separate memory, because the description is copied from the memory that it will overwrite. */
function packTail(size: u32, earliestExecTime: u64, description: Bytes): Bytes {
  const output = Writer.ofSize(size);
  output.optionalTime(earliestExecTime);
  if (description.size != 0) {
    output.varuint(description.size);
    output.raw(description);
  }
  return output.target;
}

export class Proposal {
  private data: Bytes | null = null;

  private constructor(private readonly row: Row) {}

  static exists(proposer: u64, name: u64): bool {
    return Row.find(PROPOSAL, proposer, name) != null;
  }

  static open(proposer: u64, name: u64): Proposal {
    const row = Row.find(PROPOSAL, proposer, name);
    check(row != null, NOT_FOUND);
    return new Proposal(row!);
  }

  /**
   * Builds the row in place, around the transaction in the action data. This overwrites the action data.
   * The row needs up to 13 bytes before the transaction, and the action data has at least 17. The tail is at most
   * 9 bytes longer than the description, and `actionData` reserves those bytes.
   */
  static create(proposer: u64, name: u64, transaction: Transaction, description: Bytes): void {
    const packed = transaction.packed;
    const tail = packTail(tailSize(transaction.header.delay != 0, description), 0, description);
    const start = packed.start - NAME_SIZE - varuintSize(packed.size);
    const output = new Writer(Bytes.between(start, packed.end + tail.size));
    output.uint64(name);
    output.varuint(packed.size);
    output.advance(packed.size);
    output.raw(tail);
    Row.store(PROPOSAL, proposer, name, proposer, output.target);
  }

  /** Reads only the expiration, so that a proposal can be cancelled even if its transaction is malformed. */
  expiration(): u32 {
    return this.readStart().uint32();
  }

  /** Costs the same for a transaction of any size. */
  header(): Header {
    return new Header(this.readStart());
  }

  /** The bytes that the hash covers. In a row from eosio.msig, they include any bytes after the transaction. */
  packedTransaction(): Bytes {
    const reader = new Reader(this.readAll());
    reader.skip(NAME_SIZE);
    return reader.bytes();
  }

  transaction(): Transaction {
    return new Transaction(new Reader(this.packedTransaction()));
  }

  /** A time of 0 clears the column. A row from eosio.msig that has no room for a time is left unchanged. */
  setEarliestExecTime(time: u64): void {
    const data = this.readAll();
    const tail = Bytes.between(this.packedTransaction().end, data.end);
    const reader = new Reader(tail);
    const stored = reader.hasMore && reader.uint8() != 0 ? reader.uint64() : 0;
    const description = reader.hasMore ? reader.bytes() : Bytes.allocate(0);
    if (time == stored || tail.size < tailSize(true, description)) return;

    new Writer(tail).raw(packTail(tail.size, time, description));
    this.row.update(data);
  }

  erase(): void {
    this.row.erase();
  }

  /** Returns a reader at the transaction's first byte. Only enough of the row for the header is loaded. */
  private readStart(): Reader {
    const reader = new Reader(this.row.readAtMost(NAME_SIZE + MAX_VARUINT_SIZE + MAX_HEADER_SIZE));
    reader.skip(NAME_SIZE);
    reader.varuint();
    return reader;
  }

  private readAll(): Bytes {
    if (!this.data) this.data = this.row.read();
    return this.data!;
  }
}
