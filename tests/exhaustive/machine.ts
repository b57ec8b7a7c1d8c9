// Runs the wasm on a host that is small enough to call millions of times, and whose state is a plain value.
import { createHash } from 'node:crypto';
import { nameText, nameValue } from '../../src/emulator/names.js';

export const CONTRACT = 'msig';

// An instance's heap only grows, so each call still gets zeroed memory. The instance is replaced before it gets large.
const CALLS_PER_INSTANCE = 4000;

const cached =
  (convert, known = new Map()) =>
  (key) =>
    known.get(key) ?? known.set(key, convert(key)).get(key);
export const textOf = cached((value) => nameText(BigInt.asUintN(64, value)));
export const valueOf = cached(nameValue);
export const sha256 = (bytes) => createHash('sha256').update(bytes).digest();
export const levelAt = (bytes, at) =>
  `${textOf(bytes.readBigUInt64LE(at))}@${textOf(bytes.readBigUInt64LE(at + 8))}`;

class Abort {
  constructor(readonly text) {}
}

/** `rows` maps `table scope key` to `{ payer, data }`. The first write copies the map, so the caller's never changes. */
export class Machine {
  private calls = CALLS_PER_INSTANCE;

  constructor(wasm) {
    this.module = new WebAssembly.Module(wasm);
  }

  /** `authorizes(transaction, levels)` replaces the chain's authority check. Returns an `error`, or the call's results. */
  apply(rows, now, authorizes, { name, signer, data }) {
    if (++this.calls > CALLS_PER_INSTANCE) {
      this.exports = new WebAssembly.Instance(this.module, { env: this.host() }).exports;
      [this.calls, this.memory] = [0, Buffer.alloc(0)];
    }
    const call = (this.call = { rows, start: rows, now, authorizes, signer, data, found: [], sent: [] });
    try {
      this.exports.apply(valueOf(CONTRACT), valueOf(CONTRACT), valueOf(name));
      return call;
    } catch (error) {
      return { error: error instanceof Abort ? error.text : `a trap: ${error.message}` };
    }
  }

  private view(start, size) {
    if (this.memory.length === 0) this.memory = Buffer.from(this.exports.memory.buffer);
    return this.memory.subarray(start, start + size);
  }

  private write(key, row) {
    const { call } = this;
    if (call.rows === call.start) call.rows = new Map(call.start);
    if (row) call.rows.set(key, row);
    else call.rows.delete(key);
  }

  private host() {
    const must = (condition, text) => {
      if (!condition) throw new Abort(text);
    };
    const copy = (start, size) => Buffer.from(this.view(start, size));
    const keyOf = (table, scope, key) => `${textOf(table)} ${textOf(scope)} ${textOf(key)}`;
    const read = (bytes, start, size) => (size === 0 ? bytes.length : bytes.copy(this.view(start, size)));
    const rowAt = (iterator) => {
      const row = this.call.rows.get(this.call.found[iterator]);
      must(row, 'a row that is gone');
      return row;
    };
    return {
      action_data_size: () => this.call.data.length,
      read_action_data: (start, size) => read(this.call.data, start, size),
      current_receiver: () => valueOf(CONTRACT),
      current_time: () => BigInt(this.call.now * 1000),
      require_auth: (actor) => must(this.call.signer.startsWith(`${textOf(actor)}@`), 'missing authority'),
      require_auth2: (actor, permission) =>
        must(this.call.signer === `${textOf(actor)}@${textOf(permission)}`, 'missing authority'),
      eosio_assert_message: (passed, start, size) =>
        must(passed, passed || this.view(start, size).toString()),
      sha256: (start, size, hash) => void sha256(this.view(start, size)).copy(this.view(hash, 32)),
      assert_sha256: (start, size, hash) =>
        must(sha256(this.view(start, size)).equals(this.view(hash, 32)), 'hash mismatch'),
      memcpy: (target, source, size) => (this.view(source, size).copy(this.view(target, size)), target),
      set_action_return_value: (start, size) => void (this.call.returned = copy(start, size)),
      send_inline: (start, size) => void this.call.sent.push(copy(start, size)),
      check_transaction_authorization: (start, size, _keys, _keysSize, levels, levelsSize) => {
        const packed = this.view(levels, levelsSize);
        return this.call.authorizes(
          this.view(start, size),
          Array.from({ length: packed[0] }, (_, i) => levelAt(packed, 1 + 16 * i)),
        );
      },
      db_find_i64: (_code, scope, table, key) => {
        const name = keyOf(table, scope, key);
        return this.call.rows.has(name) ? this.call.found.push(name) - 1 : -1;
      },
      db_get_i64: (iterator, start, size) => read(rowAt(iterator).data, start, size),
      db_store_i64: (scope, table, payer, key, start, size) => {
        const name = keyOf(table, scope, key);
        must(!this.call.rows.has(name), 'a key that is taken');
        this.write(name, { payer: textOf(payer), data: copy(start, size) });
        return this.call.found.push(name) - 1;
      },
      db_update_i64: (iterator, payer, start, size) =>
        this.write(this.call.found[iterator], {
          payer: payer ? textOf(payer) : rowAt(iterator).payer,
          data: copy(start, size),
        }),
      db_remove_i64: (iterator) => rowAt(iterator) && this.write(this.call.found[iterator], undefined),
    };
  }
}
