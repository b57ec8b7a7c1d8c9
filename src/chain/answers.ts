// Turns a node's JSON into our types. Each function throws if the answer is not of the right form.
import { Checksum256, Int64, Name, PublicKey, Serializer } from '@wharfkit/antelope';
import { SYSTEM_ABI } from '../antelope/abi/system.js';
import type { WireAuthority } from '../antelope/abi/system.js';
import { authorityOf, linkKey } from '../antelope/authority/permissions.js';
import type { AccountPermissions, Permission } from '../antelope/authority/permissions.js';
import { ANY_PERMISSION } from '../antelope/authority/relevance.js';
import { BLOCK_INTERVAL_MS } from '../antelope/limits.js';
import type { ChainLimits } from '../antelope/limits.js';
import { parseDate } from '../antelope/time.js';

export interface ChainInfo {
  chainId: string;
  /** The earliest time at which a transaction sent now can run, in milliseconds. */
  now: number;
  referenceBlockId: Checksum256;
}

export interface Account extends AccountPermissions {
  privileged: boolean;
}

export interface Deployment {
  codeHash: string;
  abi: Uint8Array;
}

export interface Receipt {
  transactionId: string;
  /** The sum over all accounts, in bytes. Negative if RAM was freed. */
  ramDelta: number;
  /** How deep the inline actions went. */
  depth: number;
}

type Link = { account: string; action?: string };

const whole = (value: number | string): number => Int64.from(value).toNumber();

export function parseInfo(
  answer: Record<'chain_id' | 'head_block_time' | 'last_irreversible_block_id', string>,
): ChainInfo {
  return {
    chainId: String(Checksum256.from(answer.chain_id)),
    now: Number(parseDate(answer.head_block_time) / 1000n) + BLOCK_INTERVAL_MS,
    referenceBlockId: Checksum256.from(answer.last_irreversible_block_id),
  };
}

export function parseLimits({ chain_config: config }: { chain_config: Record<string, number> }): ChainLimits {
  const limit = (name: string) => whole(config[name] as number);
  return {
    maxAuthorityDepth: limit('max_authority_depth'),
    maxTransactionDelay: limit('max_transaction_delay'),
    maxTransactionSize: limit('max_transaction_net_usage'),
    maxInlineSize: limit('max_inline_action_size'),
    maxInlineDepth: limit('max_inline_action_depth'),
  };
}

export function parseAccount(answer: {
  privileged: boolean;
  permissions: { perm_name: string; parent: string; required_auth: object; linked_actions?: Link[] }[];
  eosio_any_linked_actions?: Link[];
}): Account {
  const permissions = new Map<string, Permission>();
  const links = new Map<string, string>();
  const addLinks = (list: Link[] = [], permission: string) =>
    list.forEach(({ account, action = '' }) => links.set(linkKey(account, action), permission));
  for (const { perm_name, parent, required_auth: object, linked_actions } of answer.permissions) {
    const wire = Serializer.decode({
      abi: SYSTEM_ABI,
      type: 'authority',
      object,
    }) as unknown as WireAuthority;
    permissions.set(String(Name.from(perm_name)), {
      parent: String(Name.from(parent)),
      authority: authorityOf(wire),
    });
    addLinks(linked_actions, perm_name);
  }
  addLinks(answer.eosio_any_linked_actions, ANY_PERMISSION);
  // Walks from a permission up to its owner must end.
  for (const start of permissions.keys()) {
    for (let [name, steps] = [start, 0]; name; name = permissions.get(name)?.parent ?? '') {
      if (++steps > permissions.size + 1) throw new RangeError('permissions form a circle');
    }
  }
  return { privileged: answer.privileged === true, permissions, links };
}

export function parseDeployment({ code_hash, abi }: { code_hash: string; abi?: string }): Deployment {
  // Leap pads this base64 wrongly.
  const binary = atob((abi ?? '').replace(/=+$/, ''));
  return {
    codeHash: String(Checksum256.from(code_hash)),
    abi: Uint8Array.from(binary, (byte) => byte.charCodeAt(0)),
  };
}

export function parseKeys(keys: string[]): string[] {
  return keys.map((key) => String(PublicKey.from(key)));
}

export function parseReceipt(answer: {
  transaction_id: string;
  processed: {
    action_traces: {
      action_ordinal: number;
      closest_unnotified_ancestor_action_ordinal: number;
      receiver: string;
      act: { account: string };
      account_ram_deltas: { delta: number }[];
    }[];
  };
}): Receipt {
  const depths = new Map<number, number>();
  let [ramDelta, depth] = [0, 0];
  for (const trace of answer.processed.action_traces) {
    for (const { delta } of trace.account_ram_deltas) ramDelta += whole(delta);
    if (trace.receiver !== trace.act.account) continue;
    const own = (depths.get(trace.closest_unnotified_ancestor_action_ordinal) ?? -1) + 1;
    depths.set(trace.action_ordinal, own);
    depth = Math.max(depth, own);
  }
  return { transactionId: String(Checksum256.from(answer.transaction_id)), ramDelta, depth };
}
