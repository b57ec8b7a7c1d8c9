import { Bytes } from './bytes';
import { Reader } from './reader';

/** Checks for well-formed UTF-8 as RFC 3629 defines it: shortest forms, no surrogates, nothing above U+10FFFF. */
export function isUtf8(text: Bytes): bool {
  const reader = new Reader(text);
  while (reader.hasMore) {
    const lead = u32(reader.uint8());
    // The number of leading one bits in the first byte is the length of the sequence.
    const length = clz<u32>(~(lead << 24));
    if (length == 0) continue;
    if (length == 1 || length > 4 || length - 1 > reader.remaining) return false;

    let point = lead & (0x7f >> length);
    for (let i: u32 = 1; i < length; i++) {
      const next = u32(reader.uint8());
      if (next >> 6 != 0b10) return false;
      point = (point << 6) | (next & 0x3f);
    }
    const least: u32 = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
    if (point < least || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return false;
  }
  return true;
}
