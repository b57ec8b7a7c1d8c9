// Runs a contract on VeRT's host functions. We replace the functions that are missing or too lenient.
import { createHash } from 'node:crypto';
import { Account as VertAccount, Memory, VM } from '@proton/vert';
import { Action, PermissionLevel, Serializer, Transaction } from '@wharfkit/antelope';
import { AuthorityCheck } from '../antelope/authority/check.js';
import { levelOf } from '../antelope/authority/permissions.js';
import type { ActionContext } from './context.js';
import { ChainException, chainAssert } from './errors.js';
import { nameText, nameValue } from './names.js';
import { ROW_OVERHEAD, TABLE_OVERHEAD } from '../antelope/ram.js';
import type { Code, State } from './state.js';
import { bareVm, findTable } from './vert.js';
import type { HostFunctions, VertVm } from './vert.js';

const MAX_MEMORY = 33 * 1024 * 1024;
const MAX_RETURN_VALUE = 256;
const CODE_HASH_OFFSET = 9;
const CODE_HASH_RESULT_SIZE = 43;

const unsigned = (value: bigint): bigint => BigInt.asUintN(64, value);

export class Host {
  private readonly vm: VertVm;
  private readonly env: HostFunctions;
  private readonly receivers = new Map<string, VertAccount>();
  private context!: ActionContext;

  constructor(private readonly state: State) {
    this.vm = bareVm(state.vert);
    this.env = { ...this.vm.imports.env, ...this.authority(), ...this.database(), ...this.system() };
  }

  apply(code: Code, context: ActionContext): void {
    const { action, receiver } = context;
    this.context = context;
    this.vm.context = new VM.Context({ receiver: this.vertAccount(receiver.name), data: action.data.array });
    try {
      const { exports } = new WebAssembly.Instance(code.module, { env: this.env });
      const { memory, apply } = exports as {
        memory: WebAssembly.Memory;
        apply: (...names: bigint[]) => void;
      };
      chainAssert(
        memory,
        'wasm_execution_error',
        'the emulator runs only contracts that export their memory',
      );
      this.vm._memory = new Memory(memory);
      apply(...[receiver.name, String(action.account), String(action.name)].map(nameValue));
      chainAssert(memory.buffer.byteLength <= MAX_MEMORY, 'wasm_execution_error', 'memory limit exceeded');
    } catch (error) {
      if (error instanceof ChainException) throw error;
      const { message } = error as Error;
      if (!message.startsWith('eosio_exit')) throw new ChainException('wasm_execution_error', message);
    } finally {
      this.vm.finalize();
    }
  }

  private vertAccount(name: string): VertAccount {
    const account = this.receivers.get(name) ?? new VertAccount({ name, bc: this.state.vert });
    this.receivers.set(name, account);
    return account;
  }

  private view(start: number, size: number): Uint8Array {
    return new Uint8Array(this.vm._memory.buffer, start >>> 0, size >>> 0);
  }

  private authority(): HostFunctions {
    return {
      has_auth: (actor: bigint) => this.context.hasAuth(nameText(actor)),
      require_auth: (actor: bigint) => this.context.requireAuth(nameText(actor)),
      require_auth2: (actor: bigint, permission: bigint) =>
        this.context.requireLevel(nameText(actor), nameText(permission)),
      check_transaction_authorization: (...args: [number, number, number, number, number, number]) => {
        const [trx, trxSize, keys, keysSize, levels, levelsSize] = args;
        const list = (type: string, start: number, size: number) =>
          size === 0
            ? []
            : Serializer.decode({ type, customTypes: [PermissionLevel], data: this.view(start, size) });
        const { actions, delay_sec } = Serializer.decode({
          type: Transaction,
          data: this.view(trx, trxSize),
        });
        const check = new AuthorityCheck(actions, this.state.accounts, this.state.limits);
        // A node returns false only for authorization exceptions. Any other exception aborts the transaction.
        if (check.problem && check.problem.exception !== 'irrelevant_auth_exception') {
          throw new ChainException(check.problem.exception, check.problem.message);
        }
        return check.accepts({
          keys: new Set((list('public_key[]', keys, keysSize) as unknown[]).map(String)),
          levels: new Set((list('permission_level[]', levels, levelsSize) as PermissionLevel[]).map(levelOf)),
          delay: Number(delay_sec),
        });
      },
    };
  }

  private database(): HostFunctions {
    const vert = this.vm.imports.env;
    const tableAt = (code: bigint, scope: bigint, name: bigint) =>
      findTable(this.state.vert, unsigned(code), unsigned(scope), unsigned(name));
    const locate = (iterator: number) => {
      const row = this.vm.kvCache.get(iterator);
      return { row, table: this.vm.kvCache.getTable(row.tableId) };
    };
    const billRow = (iterator: number, sign: 1 | -1) => {
      const { row } = locate(iterator);
      this.context.bill(nameText(row.payer), sign * (row.value.length + ROW_OVERHEAD));
    };
    return {
      // These two behave like VeRT's versions, which are slow because they convert each number to a name and back.
      db_find_i64: (code: bigint, scope: bigint, name: bigint, key: bigint) => {
        const table = tableAt(code, scope, name);
        if (!table) return -1;
        const end = this.vm.kvCache.cacheTable(table);
        const row = table.get(unsigned(key));
        return row ? this.vm.kvCache.add(row) : end;
      },
      db_end_i64: (code: bigint, scope: bigint, name: bigint) => {
        const table = tableAt(code, scope, name);
        return table ? this.vm.kvCache.cacheTable(table) : -1;
      },
      db_store_i64: (...args: Parameters<typeof vert.db_store_i64>) => {
        this.context.requireWritable();
        const [scope, name, , key] = args;
        const isNew = !tableAt(nameValue(this.context.receiver.name), scope, name)?.get(unsigned(key));
        chainAssert(
          isNew,
          'std_exception',
          'could not insert object, most likely a uniqueness constraint was violated',
        );
        const iterator = vert.db_store_i64(...args);
        const { table } = locate(iterator);
        if (table._size === 1) this.context.bill(nameText(table.payer), TABLE_OVERHEAD);
        billRow(iterator, 1);
        return iterator;
      },
      db_update_i64: (...args: Parameters<typeof vert.db_update_i64>) => {
        this.context.requireWritable();
        billRow(args[0], -1);
        vert.db_update_i64(...args);
        billRow(args[0], 1);
      },
      db_remove_i64: (iterator: number) => {
        this.context.requireWritable();
        const { table } = locate(iterator);
        billRow(iterator, -1);
        vert.db_remove_i64(iterator);
        if (table._size === 0) this.context.bill(nameText(table.payer), -TABLE_OVERHEAD);
        // VeRT's rollback restores the row but not the count, and would later drop a table that is in use.
        this.state.onRollback(() => table._size++);
      },
    };
  }

  private system(): HostFunctions {
    const fail = (text: string) => {
      throw new ChainException('eosio_assert_message_exception', `assertion failure with message: ${text}`);
    };
    const sha256 = (start: number, size: number) =>
      createHash('sha256').update(this.view(start, size)).digest();
    return {
      eosio_assert: (passed: number, text: number) => passed || fail(this.vm._memory.readString(text)),
      eosio_assert_message: (passed: number, text: number, size: number) =>
        passed || fail(Buffer.from(this.view(text, size)).toString()),
      sha256: (start: number, size: number, hash: number) => this.view(hash, 32).set(sha256(start, size)),
      assert_sha256: (start: number, size: number, hash: number) =>
        chainAssert(sha256(start, size).equals(this.view(hash, 32)), 'crypto_api_exception', 'hash mismatch'),
      memcpy: (target: number, source: number, size: number) => {
        const apart = Math.abs(target - source) >= size;
        chainAssert(apart, 'overlapping_memory_error', 'memcpy can only accept non-aliasing pointers');
        this.view(target, size).set(this.view(source, size));
        return target;
      },
      current_time: () => BigInt(this.state.time) * 1000n,
      current_receiver: () => nameValue(this.context.receiver.name),
      get_sender: () => nameValue(this.context.sender),
      get_code_hash: (name: bigint, _version: number, start: number, size: number) => {
        // The emulator does not count deployments, so the sequence number before the hash stays 0.
        const result = Buffer.alloc(CODE_HASH_RESULT_SIZE);
        result.write(this.state.accounts.get(nameText(name))?.code?.hash ?? '', CODE_HASH_OFFSET, 'hex');
        if (size >= result.length) this.view(start, size).set(result);
        return result.length;
      },
      is_account: (name: bigint) => this.state.accounts.has(nameText(name)),
      require_recipient: (name: bigint) => this.context.notify(nameText(name)),
      send_inline: (start: number, size: number) => {
        chainAssert(size < this.state.limits.maxInlineSize, 'inline_action_too_big', 'inline action too big');
        this.context.sendInline(Serializer.decode({ type: Action, data: this.view(start, size).slice() }));
      },
      set_action_return_value: (start: number, size: number) => {
        const fits = size <= MAX_RETURN_VALUE || this.context.mode === 'read-only';
        chainAssert(
          fits,
          'action_return_value_exception',
          `a return value has at most ${MAX_RETURN_VALUE} bytes`,
        );
        this.context.returnValue = this.view(start, size).slice();
      },
    };
  }
}
