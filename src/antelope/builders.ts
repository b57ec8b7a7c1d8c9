// Builds the actions that set up accounts, permissions and contracts.
import { Serializer } from '@wharfkit/antelope';
import type { ABI, Action, BytesType, PublicKeyType } from '@wharfkit/antelope';
import { systemAction } from './abi/system.js';
import { actionOf } from './action.js';
import { compareLevels, levelOf, splitLevel } from './authority/permissions.js';

/** A compiled contract: the code and the ABI that `setcode` and `setabi` put on an account. */
export interface Contract {
  wasm: Uint8Array;
  abi: ABI;
}

/** A local build to compare a proposal's code and ABI with. Either part may be missing. */
export interface Build {
  /** What the review calls this build, such as its file name. */
  name: string;
  wasm?: Uint8Array;
  abi?: ABI;
}

/** Splits `account@permission`. An account name alone means its `active` permission. */
export function level(text: string): { actor: string; permission: string } {
  return splitLevel(text.includes('@') ? text : `${text}@active`);
}

export function rawAction(
  account: string,
  name: string,
  signers: string | string[],
  data: BytesType = '',
): Action {
  return actionOf({ account, name, authorization: [signers].flat().map(level), data });
}

export function abiAction(
  abi: ABI,
  account: string,
  name: string,
  signers: string | string[],
  object: object,
) {
  return rawAction(account, name, signers, Serializer.encode({ abi, type: name, object }));
}

export function keyAuthority(key: PublicKeyType): object {
  return { threshold: 1, keys: [{ key, weight: 1 }], accounts: [], waits: [] };
}

/** `members` maps permissions to weights, or is a list in which each has weight 1. Each wait is [seconds, weight]. */
export function authority(
  threshold: number,
  members: string[] | Record<string, number>,
  waits: number[][] = [],
) {
  const weights = Array.isArray(members)
    ? members.map((member) => [member, 1] as const)
    : Object.entries(members);
  const accounts = weights
    .map(([member, weight]) => ({ permission: level(member), weight }))
    .sort(({ permission: a }, { permission: b }) => compareLevels(levelOf(a), levelOf(b)));
  return { threshold, keys: [], accounts, waits: waits.map(([wait_sec, weight]) => ({ wait_sec, weight })) };
}

export function newAccount(name: string, key: PublicKeyType): Action {
  const [owner, active] = [keyAuthority(key), keyAuthority(key)];
  return systemAction('newaccount', level('eosio'), { creator: 'eosio', name, owner, active });
}

/** Signed by the account's owner unless another signer is given. */
export function updateAuth(
  updated: string,
  auth: object,
  options: { parent?: string; signer?: string } = {},
): Action {
  const { actor: account, permission } = level(updated);
  const parent = options.parent ?? { owner: '', active: 'owner' }[permission] ?? 'active';
  const signer = level(options.signer ?? `${account}@owner`);
  return systemAction('updateauth', signer, { account, permission, parent, auth });
}

export function linkAuth(linked: string, code: string, type = ''): Action {
  const { actor: account, permission: requirement } = level(linked);
  return systemAction('linkauth', level(`${account}@owner`), { account, code, type, requirement });
}

export function setCode(account: string, code: Uint8Array, signer = account): Action {
  return systemAction('setcode', level(signer), { account, vmtype: 0, vmversion: 0, code });
}

export function setAbi(account: string, abi: ABI, signer = account): Action {
  return systemAction('setabi', level(signer), { account, abi: Serializer.encode({ object: abi }) });
}

export function setContract(account: string, { wasm, abi }: Contract, signer = account): Action[] {
  return [setCode(account, wasm, signer), setAbi(account, abi, signer)];
}

export function setPriv(account: string, privileged = true): Action {
  return systemAction('setpriv', level('eosio'), { account, is_priv: Number(privileged) });
}
