// Turns a node's JSON into our types. Each function throws if the answer is malformed.
import { Checksum256 } from '@wharfkit/antelope';
import { linkKey } from '../antelope/authority/permissions.js';
import type { AccountPermissions, Authority, Level, Permission } from '../antelope/authority/permissions.js';
import { ANY_PERMISSION } from '../antelope/authority/declared-permissions.js';
import { parsePublicKey } from '../antelope/keys.js';
import { BLOCK_INTERVAL_MS } from '../antelope/limits.js';
import type { ChainLimits } from '../antelope/limits.js';
import { parseName } from '../antelope/names.js';
import { parseDate } from '../antelope/time.js';

export interface ChainInfo {
  chainId: string;
  /** The earliest time at which a transaction sent now can run, in milliseconds. */
  now: number;
  headNumber: number;
  headId: Checksum256;
  irreversibleNumber: number;
  irreversibleId: Checksum256;
  /** True for Leap 4 or older, and false for Leap 5 and Spring. Undefined if the node does not give its version. */
  isOld: boolean | undefined;
}

export interface Account extends AccountPermissions {
  privileged: boolean;
  /** CPU in microseconds, and NET and RAM in bytes. Negative past the limit, and infinite if there is no limit. */
  free: { cpu: number; net: number; ram: number };
  /** In bytes. Infinite if there is no limit. */
  ramQuota: number;
  /** False if the account has ever had code, or if the node does not say. */
  neverHadCode: boolean;
}

export interface Deployment {
  /** All zeros if the account has no code. */
  codeHash: string;
  hasCode: boolean;
  abi: Uint8Array;
}

type LinkJson = { account: string; action?: string };

type LevelJson = { actor: string; permission: string };

interface AuthorityJson {
  threshold: number;
  keys: { key: string; weight: number }[];
  accounts: { permission: LevelJson; weight: number }[];
  waits: { wait_sec: number; weight: number }[];
}

export function parseInteger(value: number | string): number {
  if (!/^-?\d{1,19}$/.test(String(value))) throw new RangeError('not a whole number');
  return Number(value);
}

/** In milliseconds. */
export const timeIn = (text: string): number => Number(parseDate(text) / 1000n);

export function nameIn(text: string): string {
  return parseName(text, true);
}

export function levelIn({ actor, permission }: LevelJson): Level {
  return `${nameIn(actor)}@${nameIn(permission)}`;
}

export function fromBase64(text = ''): Uint8Array {
  // Leap pads base64 wrongly.
  return Uint8Array.from(atob(text.replace(/=+$/, '')), (byte) => byte.charCodeAt(0));
}

function parseAuthority({ threshold, keys, accounts, waits }: AuthorityJson): Authority {
  return {
    threshold: parseInteger(threshold),
    keys: keys.map(({ key, weight }) => ({ key: String(parsePublicKey(key)), weight: parseInteger(weight) })),
    accounts: accounts.map(({ permission, weight }) => ({
      level: levelIn(permission),
      weight: parseInteger(weight),
    })),
    waits: waits.map(({ wait_sec, weight }) => ({
      seconds: parseInteger(wait_sec),
      weight: parseInteger(weight),
    })),
  };
}

/** Spring's versions start from 1 again. Unlike Spring, EOSIO 1 and 2 do not report their earliest block. */
function isOld(version: unknown, namesEarliestBlock: boolean): boolean | undefined {
  const major = Number(/(\d+)\.\d+\.\d+/.exec(String(version))?.[1]);
  return Number.isNaN(major) ? undefined : major <= 4 && (major >= 3 || !namesEarliestBlock);
}

export function parseInfo(answer: Record<string, string>): ChainInfo {
  const field = (name: string) => answer[name] as string;
  return {
    chainId: String(Checksum256.from(field('chain_id'))),
    now: timeIn(field('head_block_time')) + BLOCK_INTERVAL_MS,
    headNumber: parseInteger(field('head_block_num')),
    headId: Checksum256.from(field('head_block_id')),
    irreversibleNumber: parseInteger(field('last_irreversible_block_num')),
    irreversibleId: Checksum256.from(field('last_irreversible_block_id')),
    isOld: isOld(answer.server_version_string, 'earliest_available_block_num' in answer),
  };
}

export function parseLimits({ chain_config: config }: { chain_config: Record<string, number> }): ChainLimits {
  const limit = (name: string) => parseInteger(config[name] as number);
  return {
    maxAuthorityDepth: limit('max_authority_depth'),
    maxTransactionDelay: limit('max_transaction_delay'),
    maxTransactionSize: limit('max_transaction_net_usage'),
    maxInlineSize: limit('max_inline_action_size'),
    maxInlineDepth: limit('max_inline_action_depth'),
    parameters: Object.fromEntries(Object.entries(config).map(([name, value]) => [name, String(value)])),
  };
}

type LimitJson = Partial<Record<'available' | 'max' | 'current_used', number | string>>;

/** Usage decays over a day. `available` dates from the account's last transaction, so `current_used` is preferred. */
function freeOf({ available = -1, max = -1, current_used }: LimitJson = {}): number {
  if (parseInteger(available) < 0) return Infinity;
  return current_used === undefined
    ? parseInteger(available)
    : parseInteger(max) - parseInteger(current_used);
}

export function parseAccount(answer: {
  privileged: boolean;
  ram_quota?: number | string;
  ram_usage?: number | string;
  cpu_limit?: LimitJson;
  net_limit?: LimitJson;
  last_code_update?: string;
  permissions: {
    perm_name: string;
    parent: string;
    required_auth: AuthorityJson;
    linked_actions?: LinkJson[];
  }[];
  eosio_any_linked_actions?: LinkJson[];
}): Account {
  const permissions = new Map<string, Permission>();
  const links = new Map<string, string>();
  const addLinks = (list: LinkJson[] = [], permission: string) =>
    list.forEach(({ account, action = '' }) => links.set(linkKey(account, action), permission));
  for (const { perm_name, parent, required_auth, linked_actions } of answer.permissions) {
    permissions.set(nameIn(perm_name), { parent: nameIn(parent), authority: parseAuthority(required_auth) });
    addLinks(linked_actions, perm_name);
  }
  addLinks(answer.eosio_any_linked_actions, ANY_PERMISSION);
  // Reject a cycle of parents, because code that walks from a permission up to `owner` would never stop.
  for (const start of permissions.keys()) {
    for (let [name, steps] = [start, 0]; name; name = permissions.get(name)?.parent ?? '') {
      if (++steps > permissions.size + 1) throw new RangeError('permissions form a circle');
    }
  }
  const quota = parseInteger(answer.ram_quota ?? -1);
  const ram = quota < 0 ? Infinity : quota - parseInteger(answer.ram_usage ?? 0);
  return {
    privileged: answer.privileged === true,
    permissions,
    links,
    free: { cpu: freeOf(answer.cpu_limit), net: freeOf(answer.net_limit), ram },
    ramQuota: quota < 0 ? Infinity : quota,
    neverHadCode: String(answer.last_code_update).startsWith('1970-01-01T00:00:00'),
  };
}

export function parseDeployment({ code_hash, abi }: { code_hash: string; abi?: string }): Deployment {
  const codeHash = String(Checksum256.from(code_hash));
  return { codeHash, hasCode: /[^0]/.test(codeHash), abi: fromBase64(abi ?? '') };
}

export function parseKeys(keys: string[]): string[] {
  return keys.map((key) => String(parsePublicKey(key)));
}
