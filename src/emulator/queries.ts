// The emulator's answers to the read-only `/v1/chain` calls, in the same JSON format as a node's.
import { createHash } from 'node:crypto';
import { ABI, Serializer } from '@wharfkit/antelope';
import { splitLevel } from '../antelope/authority/permissions.js';
import { ANY_PERMISSION } from '../antelope/authority/declared-permissions.js';
import { parsePublicKey } from '../antelope/keys.js';
import { BLOCK_INTERVAL_MS } from '../antelope/limits.js';
import { chainAssert } from './errors.js';
import { nameText, nameValue } from './names.js';
import type { Account, State } from './state.js';
import { allTables, findTable, rowsFrom } from './vert.js';

export const CHAIN_ID = createHash('sha256').update('cyber.msig emulator').digest('hex');

const NO_HASH = '0'.repeat(64);
const MAX_KEY = 2n ** 64n - 1n;

interface Range {
  code: string;
  table?: string;
  lower_bound?: string;
  upper_bound?: string;
  limit?: number;
}

/** Like a node, reads a name that is all digits as a number. */
function keyOf(text: string | undefined, fallback: bigint): bigint {
  if (!text) return fallback;
  return /^\d+$/.test(text) ? BigInt(text) : nameValue(text);
}

export function blockAt(time: number): number {
  return Math.floor(time / BLOCK_INTERVAL_MS) % 2 ** 32;
}

/** Nodes print a K1 key in the legacy form. */
function keyText(key: string): string {
  return key.startsWith('PUB_K1_') ? parsePublicKey(key).toLegacyString() : key;
}

function linkedActions(account: Account, permission: string): object[] {
  return [...account.links]
    .filter(([, required]) => required === permission)
    .map(([key]) => key.split('::'))
    .map(([contract, action]) => (action ? { account: contract, action } : { account: contract }));
}

export function queries(state: State): Record<string, (params: never) => unknown> {
  return {
    get_info() {
      const time = state.time - BLOCK_INTERVAL_MS;
      const number = blockAt(time);
      const id = number.toString(16).padStart(8, '0') + CHAIN_ID.slice(8);
      return {
        chain_id: CHAIN_ID,
        head_block_num: number,
        head_block_id: id,
        head_block_time: new Date(time).toISOString().slice(0, -1),
        last_irreversible_block_num: number,
        last_irreversible_block_id: id,
        // WharfKit's own client requires these fields.
        server_version: 'emulator',
        head_block_producer: 'eosio',
        virtual_block_cpu_limit: 0,
        virtual_block_net_limit: 0,
        block_cpu_limit: 0,
        block_net_limit: 0,
      };
    },

    get_consensus_parameters: () => ({
      chain_config: {
        max_authority_depth: state.limits.maxAuthorityDepth,
        max_transaction_delay: state.limits.maxTransactionDelay,
        max_transaction_net_usage: state.limits.maxTransactionSize,
        max_inline_action_size: state.limits.maxInlineSize,
        max_inline_action_depth: state.limits.maxInlineDepth,
      },
    }),

    get_account({ account_name }: { account_name: string }) {
      const account = state.account(account_name);
      const permissions = [...account.permissions].map(([name, { parent, authority }]) => ({
        perm_name: name,
        parent,
        required_auth: {
          threshold: authority.threshold,
          keys: authority.keys.map(({ key, weight }) => ({ key: keyText(key), weight })),
          accounts: authority.accounts.map(({ level, weight }) => ({
            permission: splitLevel(level),
            weight,
          })),
          waits: authority.waits.map(({ seconds, weight }) => ({ wait_sec: seconds, weight })),
        },
        linked_actions: linkedActions(account, name),
      }));
      return {
        account_name,
        privileged: account.privileged,
        // The emulator does not record this time. The value only shows whether the account has code.
        last_code_update: new Date(account.code ? state.time : 0).toISOString().slice(0, -1),
        ram_quota: account.ramQuota,
        ram_usage: account.ramUsage,
        permissions,
        eosio_any_linked_actions: linkedActions(account, ANY_PERMISSION),
      };
    },

    get_accounts_by_authorizers: ({ accounts: wanted }: { accounts: string[] }) => ({
      accounts: [...state.accounts.values()].flatMap(({ name, permissions }) =>
        [...permissions]
          .filter(([, { authority }]) =>
            authority.accounts.some(({ level }) => wanted.includes(splitLevel(level).actor)),
          )
          .map(([permission_name]) => ({ account_name: name, permission_name })),
      ),
    }),

    get_raw_abi({ account_name }: { account_name: string }) {
      const { code, abi = new Uint8Array() } = state.account(account_name);
      return {
        account_name,
        code_hash: code?.hash ?? NO_HASH,
        abi_hash: createHash('sha256').update(abi).digest('hex'),
        abi: Buffer.from(abi).toString('base64'),
      };
    },

    get_raw_code_and_abi: ({ account_name }: { account_name: string }) => ({
      account_name,
      wasm: Buffer.from(state.account(account_name).code?.wasm ?? []).toString('base64'),
    }),

    get_table_rows(params: Range & { table: string; scope: string; json?: boolean; show_payer?: boolean }) {
      const { code, table, limit = 10 } = params;
      const packedAbi = state.account(code).abi;
      const abi = packedAbi?.length ? Serializer.decode({ type: ABI, data: packedAbi }) : undefined;
      const type = abi?.tables.find(({ name }) => String(name) === table)?.type;
      chainAssert(type, 'contract_table_query_exception', `Table ${table} is not specified in the ABI`);

      const source = findTable(state.vert, nameValue(code), keyOf(params.scope, 0n), nameValue(table));
      const rows: unknown[] = [];
      for (const { primaryKey, payer, value } of rowsFrom(source, keyOf(params.lower_bound, 0n))) {
        if (primaryKey > keyOf(params.upper_bound, MAX_KEY)) break;
        if (rows.length === limit) return { rows, more: true, next_key: String(primaryKey) };
        const data = params.json
          ? Serializer.objectify(Serializer.decode({ abi, type, data: value }))
          : Buffer.from(value).toString('hex');
        rows.push(params.show_payer ? { data, payer: nameText(payer) } : data);
      }
      return { rows, more: false, next_key: '' };
    },

    get_table_by_scope({ code, table = '', lower_bound, upper_bound, limit = 10 }: Range) {
      const position = (scope: bigint, name: bigint) => (scope << 64n) | name;
      const first = position(keyOf(lower_bound, 0n), nameValue(table));
      const last = position(keyOf(upper_bound, MAX_KEY), table ? nameValue(table) : MAX_KEY);
      const tables = allTables(state.vert)
        .map((found) => ({ found, at: position(found.scope, found.table) }))
        .filter(({ found, at }) => found.code === nameValue(code) && at >= first && at <= last)
        .sort((a, b) => (a.at < b.at ? -1 : 1))
        .map(({ found }) => ({
          code,
          scope: nameText(found.scope),
          table: nameText(found.table),
          payer: nameText(found.payer),
          count: found._size,
        }));
      // Spring counts skipped tables towards the limit, so a page can be empty.
      const rows = tables.slice(0, limit).filter((row) => !table || row.table === table);
      return { rows, more: tables[limit]?.scope ?? '' };
    },
  };
}
