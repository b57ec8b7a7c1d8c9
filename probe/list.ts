// A list in a request is a 64-bit count followed by that many names.
export const WORD: usize = 8;

export function endOf(list: usize): usize {
  return list + WORD + usize(load<u64>(list)) * WORD;
}

export function includes(list: usize, name: u64): bool {
  for (let item = list + WORD, end = endOf(list); item < end; item += WORD) {
    if (load<u64>(item) == name) return true;
  }
  return false;
}
