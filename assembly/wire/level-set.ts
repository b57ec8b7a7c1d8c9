import { Level } from './level';

const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;

/** A hash set, so that finding the duplicates among n permissions takes n steps instead of n squared. */
export class LevelSet {
  private readonly slotCount: u32;
  private readonly slots: usize;

  constructor(capacity: u32) {
    // More than half of the slots stay empty, so every search soon reaches an empty slot.
    const slotCount = capacity * 2 + 1;
    this.slotCount = slotCount;
    this.slots = heap.alloc(slotCount * sizeof<usize>());
  }

  /** Returns whether the permission is new. */
  add(level: Level): bool {
    const hash = (rotl<u64>(level.actor * GOLDEN_RATIO, 32) ^ level.permission) * GOLDEN_RATIO;
    let index = u32(hash >> 32) % this.slotCount;
    while (true) {
      const slot = this.slots + index * sizeof<usize>();
      const held = load<Level | null>(slot);
      if (!held) {
        store<Level>(slot, level);
        return true;
      }
      if (held.equals(level)) return false;
      index = (index + 1) % this.slotCount;
    }
  }
}
