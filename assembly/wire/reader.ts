import { BAD_VARINT, TRAILING_BYTES, TRUNCATED } from '../errors';
import { Bytes } from './bytes';
import { check } from './check';
import { Level, LEVEL_SIZE } from './level';

/** Reads Antelope's binary format. Every read goes through `take`, which checks the bounds. */
export class Reader {
  private cursor: usize;
  private readonly end: usize;

  constructor(source: Bytes) {
    this.cursor = source.start;
    this.end = source.end;
  }

  get position(): usize {
    return this.cursor;
  }

  get remaining(): u32 {
    return u32(this.end - this.cursor);
  }

  get hasMore(): bool {
    return this.remaining != 0;
  }

  finish(): void {
    check(!this.hasMore, TRAILING_BYTES);
  }

  skip(size: u32): void {
    this.take(size);
  }

  uint8(): u8 {
    return load<u8>(this.take(1));
  }

  uint32(): u32 {
    return load<u32>(this.take(4));
  }

  uint64(): u64 {
    return load<u64>(this.take(8));
  }

  level(): Level {
    return changetype<Level>(this.take(LEVEL_SIZE));
  }

  /** Accepts only the shortest encoding. Parsers disagree about longer ones, and ours must agree with the host's. */
  varuint(): u32 {
    let byte = u32(this.uint8());
    let value = byte & 0x7f;
    for (let shift: u32 = 7; byte >= 0x80; shift += 7) {
      byte = this.uint8();
      // A fifth byte can contain only four bits, and no continuation bit.
      check(byte != 0 && (shift < 28 || byte < 0x10), BAD_VARINT);
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }

  fixed(size: u32): Bytes {
    return new Bytes(this.take(size), size);
  }

  /** Reads an array's length, and returns the bytes of its items. */
  array(itemSize: u32): Bytes {
    const size = u64(this.varuint()) * itemSize;
    return new Bytes(this.take(size), u32(size));
  }

  bytes(): Bytes {
    return this.array(1);
  }

  /** The size has 64 bits so that a count multiplied by an item's size cannot overflow. */
  private take(size: u64): usize {
    check(size <= this.remaining, TRUNCATED);
    const start = this.cursor;
    this.cursor += usize(size);
    return start;
  }
}
