/** A range of memory. Reading yields views into the source, so a large transaction is never copied. */
export class Bytes {
  constructor(
    readonly start: usize,
    readonly size: u32,
  ) {}

  /** Zeroed, because every action starts on fresh memory and nothing is ever freed. */
  static allocate(size: u32): Bytes {
    return new Bytes(heap.alloc(size), size);
  }

  static between(start: usize, end: usize): Bytes {
    return new Bytes(start, u32(end - start));
  }

  get end(): usize {
    return this.start + this.size;
  }
}
