// The answer travels as the data of inline actions, because a trace includes those. Return values hold only
// 256 bytes, and public nodes turn the console off.
import { send_inline } from 'as-chain/assembly/env';

const EOSIO_NULL: u64 = 0x5530ea027a8c4000;
// An account, an action's name, an empty list of permissions, and the data's size in two bytes.
const HEADER_SIZE: u32 = 19;
// Leap 4 keeps an unprivileged contract's inline action under 4 KiB.
const PART_SIZE: u32 = 4000;

/** Stands where the next entry's index would. */
export const END: u32 = u32.MAX_VALUE;

const action = memory.data(HEADER_SIZE + PART_SIZE, 8);
let used: u32 = 0;

export function flush(): void {
  // A size under 128 would take one byte. The padding lies past the answer's end, and is never read.
  const size = max<u32>(used, 128);
  store<u64>(action, EOSIO_NULL);
  store<u8>(action, size | 0x80, 17);
  store<u8>(action, size >> 7, 18);
  send_inline(action, HEADER_SIZE + size);
  used = 0;
}

export function byte(value: u8): void {
  if (used == PART_SIZE) flush();
  store<u8>(action + HEADER_SIZE + used++, value);
}

export function uint32(value: u32): void {
  for (let shift: u32 = 0; shift < 32; shift += 8) byte(u8(value >> shift));
}

export function bytes(start: usize, size: u32): void {
  for (let i: u32 = 0; i < size; i++) byte(load<u8>(start + i));
}
