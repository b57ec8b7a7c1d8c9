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

/** Built apart from the row, whose old tail holds the description that is being copied. */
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
   * Builds the row around the transaction where it lies in the action data, which is spoilt afterwards.
   * At least 17 bytes precede it there, and the row needs 13. The tail outgrows the description by at
   * most 9 bytes, which `actionData` leaves spare.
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

  /** Reads nothing else, so that a proposal can be cancelled whatever its transaction holds. */
  expiration(): u32 {
    return this.readStart().uint32();
  }

  /** Costs the same for a transaction of any size. */
  header(): Header {
    return new Header(this.readStart());
  }

  /** What the hash covers. eosio.msig also stored any bytes that followed the transaction. */
  packedTransaction(): Bytes {
    const reader = new Reader(this.readAll());
    reader.skip(NAME_SIZE);
    return reader.bytes();
  }

  transaction(): Transaction {
    return new Transaction(new Reader(this.packedTransaction()));
  }

  /** 0 clears it. A row that eosio.msig left without room for a time stays as it is. */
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

  /** A reader at the transaction's first byte, which may end after its header. */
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
