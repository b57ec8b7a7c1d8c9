import { send_inline } from 'as-chain/assembly/env';
import { Bytes } from './bytes';
import { LEVEL_SIZE } from './level';
import { Reader } from './reader';

const SECOND: u64 = 1_000_000;

/** Expiration, reference block, NET limit, CPU limit and delay, with both varints at their longest. */
export const MAX_HEADER_SIZE: u32 = 4 + 6 + 5 + 1 + 5;

/** A transaction is still valid during the whole second of its expiration. */
export function isExpired(expiration: u32, time: u64): bool {
  return time / SECOND > expiration;
}

export class Header {
  readonly expiration: u32;
  /** In microseconds, like every time that the host gives. */
  readonly delay: u64;

  constructor(reader: Reader) {
    this.expiration = reader.uint32();
    // The reference block and the resource limits do not apply to inline actions.
    reader.skip(6);
    reader.varuint();
    reader.skip(1);
    this.delay = SECOND * reader.varuint();
  }
}

/** Steps over one action, and returns whether it declares an authorization. */
function skipAction(reader: Reader): bool {
  reader.skip(16);
  const authorization = reader.array(LEVEL_SIZE);
  reader.skip(reader.varuint());
  return authorization.size != 0;
}

/** A packed transaction, whose format is checked in place without copying. */
export class Transaction {
  readonly header: Header;
  readonly contextFreeActionCount: u32;
  readonly actionCount: u32;
  readonly allActionsDeclareAuthorization: bool;
  readonly extensionCount: u32;
  readonly packed: Bytes;
  private readonly actions: Bytes;

  constructor(reader: Reader) {
    const start = reader.position;
    this.header = new Header(reader);

    const contextFreeActionCount = reader.varuint();
    for (let i: u32 = 0; i < contextFreeActionCount; i++) skipAction(reader);
    this.contextFreeActionCount = contextFreeActionCount;

    const actionCount = reader.varuint();
    const actionsStart = reader.position;
    let allDeclare = true;
    for (let i: u32 = 0; i < actionCount; i++) {
      if (!skipAction(reader)) allDeclare = false;
    }
    this.actionCount = actionCount;
    this.allActionsDeclareAuthorization = allDeclare;
    this.actions = Bytes.between(actionsStart, reader.position);

    const extensionCount = reader.varuint();
    for (let i: u32 = 0; i < extensionCount; i++) {
      reader.skip(2);
      reader.bytes();
    }
    this.extensionCount = extensionCount;
    this.packed = Bytes.between(start, reader.position);
  }

  /** Sends exactly the bytes that the authority check was given. */
  sendActions(): void {
    const reader = new Reader(this.actions);
    while (reader.hasMore) {
      const start = reader.position;
      skipAction(reader);
      send_inline(start, u32(reader.position - start));
    }
  }
}
