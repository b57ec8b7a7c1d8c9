// The actions of `eosio`: the native actions, plus `setpriv` and `setalimits` as in eosio.bios.
import { createHash } from 'node:crypto';
import { decodeSystem, SYSTEM } from '../antelope/abi/system.js';
import type { SystemActions, WireAuthority } from '../antelope/abi/system.js';
import {
  authorityOf,
  compareLevels,
  findPermission,
  linkKey,
  splitLevel,
} from '../antelope/authority/permissions.js';
import { totalWeight } from '../antelope/authority/permissions.js';
import type { Authority } from '../antelope/authority/permissions.js';
import { ANY_PERMISSION } from '../antelope/authority/declared-permissions.js';
import { compareKeys } from '../antelope/keys.js';
import type { ActionContext } from './context.js';
import { ChainException, chainAssert } from './errors.js';
import {
  ABI_HASH_ROW,
  ACCOUNT_OVERHEAD,
  CODE_MULTIPLIER,
  LINK_SIZE,
  permissionSize,
} from '../antelope/ram.js';
import { blankAccount } from './state.js';
import type { Account, Code, State } from './state.js';

function validate(condition: unknown, message: string): asserts condition {
  chainAssert(condition, 'action_validate_exception', message);
}

function ascends<T>(items: T[], compare: (a: T, b: T) => number): boolean {
  return items.slice(1).every((item, i) => compare(items[i] as T, item) < 0);
}

function validAuthority(state: State, wire: WireAuthority): Authority {
  const authority = authorityOf(wire);
  const { threshold, keys, accounts, waits } = authority;
  const total = totalWeight([...keys, ...accounts, ...waits]);
  const sorted =
    ascends(wire.keys, (a, b) => compareKeys(a.key, b.key)) &&
    ascends(accounts, (a, b) => compareLevels(a.level, b.level)) &&
    ascends([{ seconds: 0 }, ...waits], (a, b) => a.seconds - b.seconds);
  validate(threshold > 0 && total >= threshold && sorted, 'Invalid authority');
  const longest = waits.at(-1)?.seconds ?? 0;
  validate(longest <= state.limits.maxTransactionDelay, 'Cannot set delay longer than max_transacton_delay');
  for (const { level } of accounts) {
    const { actor, permission } = splitLevel(level);
    validate(state.accounts.has(actor), `account '${actor}' does not exist`);
    const implied = ['owner', 'active', 'eosio.code'].includes(permission);
    validate(implied || findPermission(state.accounts, level), `permission '${level}' does not exist`);
  }
  return authority;
}

function setPermission(
  context: ActionContext,
  account: Account,
  name: string,
  parent: string,
  wire: WireAuthority,
) {
  const authority = validAuthority(context.state, wire);
  const old = account.permissions.get(name);
  validate(!old || old.parent === parent, 'Changing parent authority is not currently supported');
  context.state.put(account.permissions, name, { parent, authority });
  context.bill(account.name, permissionSize(authority) - (old ? permissionSize(old.authority) : 0));
}

function requirePermission(account: Account, name: string) {
  const permission = account.permissions.get(name);
  chainAssert(
    permission,
    'permission_query_exception',
    `Failed to retrieve permission: ${account.name}@${name}`,
  );
  return permission;
}

function signingAccount(context: ActionContext, name: unknown): Account {
  context.requireAuth(String(name));
  return context.state.account(String(name));
}

function compile(wasm: Uint8Array): Code {
  try {
    const module = new WebAssembly.Module(wasm as BufferSource);
    return { wasm, module, hash: createHash('sha256').update(wasm).digest('hex') };
  } catch (error) {
    throw new ChainException('wasm_serialization_error', String(error));
  }
}

type Handlers = { [K in keyof SystemActions]: (context: ActionContext, data: SystemActions[K]) => void };

const handlers: Handlers = {
  newaccount(context, data) {
    const creator = signingAccount(context, data.creator);
    const account = blankAccount(String(data.name));
    const { name } = account;
    validate(name.length > 0 && name.length <= 12, 'account names can only be 12 chars long');
    validate(creator.privileged || !name.startsWith('eosio.'), "names that start with 'eosio.' are reserved");
    const taken = context.state.accounts.has(name);
    chainAssert(
      !taken,
      'account_name_exists_exception',
      `Cannot create ${name}, as that name is already taken`,
    );
    context.state.put(context.state.accounts, name, account);
    context.bill(name, ACCOUNT_OVERHEAD);
    setPermission(context, account, 'owner', '', data.owner);
    setPermission(context, account, 'active', 'owner', data.active);
  },

  setcode(context, data) {
    const account = signingAccount(context, data.account);
    const code = data.code.length > 0 ? compile(data.code.array.slice()) : undefined;
    chainAssert(
      code?.hash !== account.code?.hash,
      'set_exact_code',
      'contract is already running this version of code',
    );
    context.bill(account.name, (data.code.length - (account.code?.wasm.length ?? 0)) * CODE_MULTIPLIER);
    context.state.set(account, 'code', code);
  },

  setabi(context, data) {
    const account = signingAccount(context, data.account);
    context.bill(account.name, data.abi.length - (account.abi?.length ?? -ABI_HASH_ROW));
    context.state.set(account, 'abi', data.abi.array.slice());
  },

  updateauth(context, data) {
    const account = signingAccount(context, data.account);
    const [name, parent] = [String(data.permission), String(data.parent)];
    validate(name !== '' && !name.startsWith('eosio.'), 'That permission name is empty or reserved');
    validate(name !== parent, 'Cannot set an authority as its own parent');
    validate((name === 'owner') === (parent === ''), 'Only owner permission can have empty parent');
    if (parent !== '') requirePermission(account, parent);
    setPermission(context, account, name, parent, data.auth);
  },

  deleteauth(context, data) {
    const account = signingAccount(context, data.account);
    const name = String(data.permission);
    validate(name !== 'owner' && name !== 'active', `Cannot delete ${name} authority`);
    validate(![...account.links.values()].includes(name), 'Cannot delete a linked authority');
    const { authority } = requirePermission(account, name);
    const hasChildren = [...account.permissions.values()].some(({ parent }) => parent === name);
    validate(!hasChildren, 'Cannot remove a permission which has children');
    context.state.put(account.permissions, name, undefined);
    context.bill(account.name, -permissionSize(authority));
  },

  linkauth(context, data) {
    const account = signingAccount(context, data.account);
    const [key, requirement] = [linkKey(data.code, data.type), String(data.requirement)];
    validate(requirement !== '', 'Required permission cannot be empty');
    context.state.account(String(data.code));
    if (requirement !== ANY_PERMISSION) requirePermission(account, requirement);
    validate(account.links.get(key) !== requirement, 'new requirement is same as old');
    if (!account.links.has(key)) context.bill(account.name, LINK_SIZE);
    context.state.put(account.links, key, requirement);
  },

  unlinkauth(context, data) {
    const account = signingAccount(context, data.account);
    const key = linkKey(data.code, data.type);
    validate(account.links.has(key), 'Attempting to unlink authority, but no link found');
    context.state.put(account.links, key, undefined);
    context.bill(account.name, -LINK_SIZE);
  },

  setpriv(context, data) {
    context.requireAuth(SYSTEM);
    context.state.set(context.state.account(String(data.account)), 'privileged', Number(data.is_priv) !== 0);
  },

  setalimits(context, data) {
    context.requireAuth(SYSTEM);
    context.state.set(context.state.account(String(data.account)), 'ramQuota', Number(data.ram_bytes));
    // Billing zero bytes makes the emulator check the new quota when the transaction ends.
    context.bill(String(data.account), 0);
  },
};

function handle<K extends keyof SystemActions>(name: K, context: ActionContext): void {
  let data: SystemActions[K];
  try {
    data = decodeSystem(name, context.action.data);
  } catch (error) {
    throw new ChainException('unpack_exception', String(error));
  }
  handlers[name](context, data);
}

/** An unknown action fails, so that no test can assume that it took effect. */
export function applyNative(context: ActionContext): void {
  const name = String(context.action.name);
  validate(Object.hasOwn(handlers, name), `the emulator has no eosio::${name}`);
  validate(context.mode !== 'read-only', `${name} not allowed in read-only transaction`);
  handle(name as keyof SystemActions, context);
}
