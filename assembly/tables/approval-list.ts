import { Bytes } from '../wire/bytes';
import { Level, LEVEL_SIZE } from '../wire/level';
import { Reader } from '../wire/reader';
import { varuintSize, Writer } from '../wire/writer';

/** An `approval`, with the same layout as its serialized form. */
@unmanaged
export class Approval extends Level {
  time: u64;
}

export const APPROVAL_SIZE: u32 = 24;

/** The items of a serialized `approval[]`, used in place without copying. */
export class ApprovalList {
  private constructor(
    private readonly start: usize,
    public length: u32,
  ) {}

  static read(reader: Reader): ApprovalList {
    const items = reader.array(APPROVAL_SIZE);
    return new ApprovalList(items.start, items.size / APPROVAL_SIZE);
  }

  /** An empty list that `insertByTime` can fill up to the capacity. */
  static withCapacity(capacity: u32): ApprovalList {
    return new ApprovalList(heap.alloc(capacity * APPROVAL_SIZE), 0);
  }

  get items(): Bytes {
    return new Bytes(this.start, this.length * APPROVAL_SIZE);
  }

  at(index: u32): Approval {
    return changetype<Approval>(this.start + index * APPROVAL_SIZE);
  }

  /** The last entry for this permission. Only eosio.msig wrote duplicates, and then the last entry is the newest. */
  find(level: Level): Approval | null {
    for (let i = this.length; i != 0; i--) {
      if (this.at(i - 1).equals(level)) return this.at(i - 1);
    }
    return null;
  }

  /** Keeps the list oldest first. Entries arrive in almost that order, so few have to move. */
  insertByTime(level: Level, time: u64): void {
    let index = this.length++;
    for (; index != 0 && this.at(index - 1).time > time; index--) {
      this.put(index, this.at(index - 1), this.at(index - 1).time);
    }
    this.put(index, level, time);
  }

  /** Removes every entry for this permission. */
  remove(level: Level): void {
    let kept: u32 = 0;
    for (let i: u32 = 0; i < this.length; i++) {
      const approval = this.at(i);
      if (!approval.equals(level)) this.put(kept++, approval, approval.time);
    }
    this.length = kept;
  }

  /** The first `count` permissions, as a packed `permission_level[]`. */
  packLevels(count: u32): Bytes {
    const output = Writer.ofSize(varuintSize(count) + count * LEVEL_SIZE);
    output.varuint(count);
    for (let i: u32 = 0; i < count; i++) output.level(this.at(i));
    return output.target;
  }

  private put(index: u32, level: Level, time: u64): void {
    const slot = this.at(index);
    slot.actor = level.actor;
    slot.permission = level.permission;
    slot.time = time;
  }
}
