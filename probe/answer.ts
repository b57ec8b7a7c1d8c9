// The answer is sent as the data of inline actions, because those appear in the trace. A return value is limited to
// 256 bytes, and public nodes turn console output off.
import { send_inline } from 'as-chain/assembly/env';

const EOSIO_NULL: u64 = 0x5530ea027a8c4000;
// An account, an action's name, an empty list of permissions, and the data's size in two bytes.
const HEADER_SIZE: u32 = 19;
// Leap 4 limits an unprivileged contract's inline action to under 4 KiB.
const PART_SIZE: u32 = 4000;

/** Marks the end of the entries. It is written in place of the next entry's index. */
export const END: u32 = u32.MAX_VALUE;

const action = memory.data(HEADER_SIZE + PART_SIZE, 8);
let used: u32 = 0;

export function flush(): void {
  // A size under 128 would be encoded in one byte, not two. The padding comes after the answer, and is never read.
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
