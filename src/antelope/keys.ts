import { Base58, KeyType, PublicKey } from '@wharfkit/antelope';

const POINT_SIZE = 33;
const LONGEST_KEY = 10_000;

/**
 * Any key that a node prints. WharfKit takes a legacy key's last 50 characters, but one that begins with zeros
 * is shorter, and one that is not a point can be longer. Chains choose their own prefix in place of EOS.
 */
export function parsePublicKey(text: string): PublicKey {
  if (text.length > LONGEST_KEY) throw new RangeError('too long for a key');
  if (text.startsWith('PUB_')) return PublicKey.from(text);
  for (const prefixLength of [3, 2, 4, 5, 6]) {
    try {
      return new PublicKey(KeyType.K1, Base58.decodeRipemd160Check(text.slice(prefixLength), POINT_SIZE));
    } catch {
      // The checksum tells where the prefix ends.
    }
  }
  throw new RangeError('not a public key');
}

/** False for the null key, and any other that is no compressed point: no signature can recover to it. */
export function canBeHeld(key: string): boolean {
  const [first] = parsePublicKey(key).data.array;
  return first === 2 || first === 3;
}

/** The chain's order: by type, then by bytes. A WebAuthn key's host name counts without its length. */
export function compareKeys(a: PublicKey, b: PublicKey): number {
  const [left, right] = [a, b].map(({ type, data }) => {
    const hostStart = data.array.findIndex((byte, i) => i > POINT_SIZE && byte < 0x80) + 1;
    const host = hostStart > 0 ? data.hexString.slice(2 * hostStart) : '';
    return `${KeyType.indexFor(type)}${data.hexString.slice(0, 2 * POINT_SIZE + 2)}${host}`;
  }) as [string, string];
  return left < right ? -1 : Number(left > right);
}
