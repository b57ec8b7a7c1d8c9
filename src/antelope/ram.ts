// The RAM that a node bills for each kind of object, in bytes.
import type { Authority } from './authority/permissions.js';

export const ROW_OVERHEAD = 112;
export const TABLE_OVERHEAD = 112;
export const ACCOUNT_OVERHEAD = 2048;
export const LINK_SIZE = 144;
/** Code is billed at this many times its size. */
export const CODE_MULTIPLIER = 10;
/** The system contract keeps a row with the hash of each account's ABI. */
export const ABI_HASH_ROW = ROW_OVERHEAD + 40;

const PERMISSION_OVERHEAD = 288;
const PACKED_KEY_SIZE = 34;

export function permissionSize({ keys, accounts, waits }: Authority): number {
  return (
    PERMISSION_OVERHEAD + keys.length * (16 + PACKED_KEY_SIZE) + accounts.length * 32 + waits.length * 16
  );
}
