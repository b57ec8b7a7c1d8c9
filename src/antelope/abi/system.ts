// The actions of `eosio` that every chain has, whichever system contract it runs.
import { ABI, ABIDecoder, Serializer } from '@wharfkit/antelope';
import type {
  Action,
  Bytes,
  Int64,
  Name,
  PermissionLevel,
  PermissionLevelType,
  PublicKey,
  UInt16,
  UInt32,
  UInt8,
} from '@wharfkit/antelope';
import { actionOf } from '../action.js';
import { actionsOf, PERMISSION_LEVEL, struct } from './define.js';

export const SYSTEM = 'eosio';

/** An authority as WharfKit decodes it. */
export interface WireAuthority {
  threshold: UInt32;
  keys: { key: PublicKey; weight: UInt16 }[];
  accounts: { permission: Pick<PermissionLevel, 'actor' | 'permission'>; weight: UInt16 }[];
  waits: { wait_sec: UInt32; weight: UInt16 }[];
}

export interface SystemActions {
  newaccount: { creator: Name; name: Name; owner: WireAuthority; active: WireAuthority };
  setcode: { account: Name; vmtype: UInt8; vmversion: UInt8; code: Bytes };
  setabi: { account: Name; abi: Bytes };
  updateauth: { account: Name; permission: Name; parent: Name; auth: WireAuthority };
  deleteauth: { account: Name; permission: Name };
  linkauth: { account: Name; code: Name; type: Name; requirement: Name };
  unlinkauth: { account: Name; code: Name; type: Name };
  setpriv: { account: Name; is_priv: UInt8 };
  setalimits: { account: Name; ram_bytes: Int64; net_weight: Int64; cpu_weight: Int64 };
}

const actions = [
  struct('newaccount', { creator: 'name', name: 'name', owner: 'authority', active: 'authority' }),
  struct('setcode', { account: 'name', vmtype: 'uint8', vmversion: 'uint8', code: 'bytes' }),
  struct('setabi', { account: 'name', abi: 'bytes' }),
  struct('updateauth', { account: 'name', permission: 'name', parent: 'name', auth: 'authority' }),
  struct('deleteauth', { account: 'name', permission: 'name' }),
  struct('linkauth', { account: 'name', code: 'name', type: 'name', requirement: 'name' }),
  struct('unlinkauth', { account: 'name', code: 'name', type: 'name' }),
  struct('setpriv', { account: 'name', is_priv: 'uint8' }),
  struct('setalimits', { account: 'name', ram_bytes: 'int64', net_weight: 'int64', cpu_weight: 'int64' }),
];

export const SYSTEM_ABI: ABI = ABI.from({
  version: 'eosio::abi/1.1',
  structs: [
    ...actions,
    PERMISSION_LEVEL,
    struct('key_weight', { key: 'public_key', weight: 'uint16' }),
    struct('permission_level_weight', { permission: 'permission_level', weight: 'uint16' }),
    struct('wait_weight', { wait_sec: 'uint32', weight: 'uint16' }),
    struct('authority', {
      threshold: 'uint32',
      keys: 'key_weight[]',
      accounts: 'permission_level_weight[]',
      waits: 'wait_weight[]',
    }),
  ],
  actions: actionsOf(actions),
});

/** Stops a varint at its fifth byte, as a node does. WharfKit reads on, so crafted data could decode differently. */
export class NodeDecoder extends ABIDecoder {
  override readVaruint32(): number {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80 && shift < 32; shift += 7) {
      byte = this.readByte();
      value |= (byte & 0x7f) << shift;
    }
    return value >>> 0;
  }
}

/** Decodes as the chain does, which ignores any bytes after the last field. */
export function decodeSystem<K extends keyof SystemActions>(name: K, { array }: Bytes): SystemActions[K] {
  const data = new NodeDecoder(array);
  return Serializer.decode({ abi: SYSTEM_ABI, type: name, data }) as unknown as SystemActions[K];
}

/** Decodes the action if it is `eosio::name`. Returns undefined for other actions and for data that does not decode. */
export function systemData<K extends keyof SystemActions>(
  name: K,
  action: Action,
): SystemActions[K] | undefined {
  try {
    return action.account.equals(SYSTEM) && action.name.equals(name)
      ? decodeSystem(name, action.data)
      : undefined;
  } catch {
    return undefined;
  }
}

export function systemAction(name: keyof SystemActions, signer: PermissionLevelType, data: object): Action {
  const packed = Serializer.encode({ abi: SYSTEM_ABI, type: name, object: data });
  return actionOf({ account: SYSTEM, name, authorization: [signer], data: packed });
}
