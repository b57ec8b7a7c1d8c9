// A node accepts an authority only if its entries are sorted. Otherwise its only explanation is "Invalid authority".
import { Serializer } from '@wharfkit/antelope';
import type { Bytes } from '@wharfkit/antelope';
import { decodeSystem, SYSTEM_ABI } from '../abi/system.js';
import type { WireAuthority } from '../abi/system.js';
import { compareKeys } from '../keys.js';
import { compareLevels, levelOf } from './permissions.js';

function sort({ keys, accounts, waits }: WireAuthority): void {
  keys.sort((a, b) => compareKeys(a.key, b.key));
  accounts.sort((a, b) => compareLevels(levelOf(a.permission), levelOf(b.permission)));
  waits.sort((a, b) => Number(a.wait_sec) - Number(b.wait_sec));
}

/** Sorts the keys, accounts and waits in an `updateauth` or `newaccount`. Other data is returned unchanged. */
export function withMembersSorted(name: string, data: Bytes): Bytes {
  if (name !== 'updateauth' && name !== 'newaccount') return data;
  try {
    const object = decodeSystem(name, data);
    const encode = () => Serializer.encode({ abi: SYSTEM_ABI, type: name, object });
    const used = encode();
    if (!used.equals(data.array.subarray(0, used.length))) return data;
    ('auth' in object ? [object.auth] : [object.owner, object.active]).forEach(sort);
    return encode().appending(data.array.subarray(used.length));
  } catch {
    return data;
  }
}
