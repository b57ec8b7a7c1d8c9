import { db_find_i64, db_get_i64, db_remove_i64, db_store_i64, db_update_i64 } from 'as-chain/assembly/env';
import { Bytes } from '../wire/bytes';
import { self } from '../wire/host';

const SAME_PAYER: u64 = 0;

/** A row of one of this contract's tables. */
export class Row {
  private constructor(private readonly iterator: i32) {}

  static find(table: u64, scope: u64, key: u64): Row | null {
    const iterator = db_find_i64(self(), scope, table, key);
    return iterator >= 0 ? new Row(iterator) : null;
  }

  static store(table: u64, scope: u64, key: u64, payer: u64, data: Bytes): void {
    db_store_i64(scope, table, payer, key, data.start, data.size);
  }

  read(): Bytes {
    return this.readAtMost(db_get_i64(this.iterator, 0, 0));
  }

  readAtMost(size: u32): Bytes {
    const start = heap.alloc(size);
    return new Bytes(start, db_get_i64(this.iterator, start, size));
  }

  update(data: Bytes): void {
    db_update_i64(this.iterator, SAME_PAYER, data.start, data.size);
  }

  erase(): void {
    db_remove_i64(this.iterator);
  }
}
