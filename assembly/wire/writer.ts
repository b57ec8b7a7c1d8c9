import { memcpy } from 'as-chain/assembly/env';
import { Bytes } from './bytes';
import { Level } from './level';

export function varuintSize(value: u32): u32 {
  let size: u32 = 1;
  for (; value >= 0x80; value >>= 7) size++;
  return size;
}

/** Writes Antelope's binary format into a range that the caller has sized. */
export class Writer {
  private cursor: usize;

  constructor(readonly target: Bytes) {
    this.cursor = target.start;
  }

  static ofSize(size: u32): Writer {
    return new Writer(Bytes.allocate(size));
  }

  get written(): Bytes {
    return Bytes.between(this.target.start, this.cursor);
  }

  /** Steps over bytes that are already in place, or that the host will fill, and returns their start. */
  advance(size: u32): usize {
    const start = this.cursor;
    // Only a bug in this contract could write past the end. Trapping is safer than overwriting other data.
    assert(size <= u32(this.target.end - start));
    this.cursor += size;
    return start;
  }

  uint8(value: u8): void {
    store<u8>(this.advance(1), value);
  }

  uint32(value: u32): void {
    store<u32>(this.advance(4), value);
  }

  uint64(value: u64): void {
    store<u64>(this.advance(8), value);
  }

  level(level: Level): void {
    this.uint64(level.actor);
    this.uint64(level.permission);
  }

  varuint(value: u32): void {
    for (; value >= 0x80; value >>= 7) this.uint8(u8(value | 0x80));
    this.uint8(u8(value));
  }

  /** A `time_point?`, with 0 for none. */
  optionalTime(time: u64): void {
    this.uint8(u8(time != 0));
    if (time != 0) this.uint64(time);
  }

  /** The source must not overlap the target, because the host's `memcpy` refuses overlapping ranges. */
  raw(source: Bytes): void {
    memcpy(this.advance(source.size), source.start, source.size);
  }
}
