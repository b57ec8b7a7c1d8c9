import { Base58, KeyType, PublicKey } from '@wharfkit/antelope';

const POINT_SIZE = 33;
const LONGEST_KEY = 10_000;

/**
 * Parses any key that a node prints. WharfKit reads the last 50 characters of a legacy key, but a key that begins
 * with zeros is shorter, and a key that is not a curve point can be longer. Chains may use a prefix other than EOS.
 */
export function parsePublicKey(text: string): PublicKey {
  if (text.length > LONGEST_KEY) throw new RangeError('too long for a key');
  if (text.startsWith('PUB_')) return PublicKey.from(text);
  for (const prefixLength of [3, 2, 4, 5, 6]) {
    try {
      return new PublicKey(KeyType.K1, Base58.decodeRipemd160Check(text.slice(prefixLength), POINT_SIZE));
    } catch {
      // The checksum fails unless the prefix length is right, so try the next length.
    }
  }
  throw new RangeError('not a public key');
}

/** False for the null key and any other key that is not a compressed point. Nobody can sign with such a key. */
export function isUsableKey(key: string): boolean {
  const [first] = parsePublicKey(key).data.array;
  return first === 2 || first === 3;
}

/** Sorts keys as the chain does: by type, then by bytes. The length prefix of a WebAuthn host name is skipped. */
export function compareKeys(a: PublicKey, b: PublicKey): number {
  const [left, right] = [a, b].map(({ type, data }) => {
    const hostStart = data.array.findIndex((byte, i) => i > POINT_SIZE && byte < 0x80) + 1;
    const host = hostStart > 0 ? data.hexString.slice(2 * hostStart) : '';
    return `${KeyType.indexFor(type)}${data.hexString.slice(0, 2 * POINT_SIZE + 2)}${host}`;
  }) as [string, string];
  return left < right ? -1 : Number(left > right);
}
