import type { ErrorCode, InputCode, NodeCode, RefusalCode } from './error-codes.js';

/**
 * The base class of the library's errors. `message` says what went wrong, and `advice` says what to do next.
 * Both may quote text that a stranger wrote, so pass them through `escapeText` before you print them.
 *
 * @example
 * ```ts
 * try {
 *   await client.review(id);
 * } catch (error) {
 *   if (!(error instanceof MsigError)) throw error;
 *   for (const line of [error.message, ...error.advice]) console.error(escapeText(line));
 * }
 * ```
 */
export abstract class MsigError extends Error {
  /** `input` for an `InputError`, `refused` for a `RefusedError`, and `node` for a `NodeError`. */
  abstract readonly kind: 'input' | 'refused' | 'node';
  /** The reason for the error. Compare this in programs, because the message may change between releases. */
  abstract readonly code: ErrorCode;

  constructor(
    message: string,
    /** Sentences that explain the error and say what to do next. The list may be empty. */
    readonly advice: readonly string[] = [],
  ) {
    super(message);
    this.name = new.target.name;
  }

  /** Sets the standard `cause` and returns this error. The cause is not enumerable, so JSON output leaves it out. */
  causedBy(cause: unknown): this {
    return Object.defineProperty(this, 'cause', { value: cause, writable: true, configurable: true });
  }
}

/**
 * An argument, option, key or file cannot be used. Nothing was sent. Correct the input and try again.
 *
 * @example
 * ```ts
 * try {
 *   client.actions.exec(id, 'not a name');
 * } catch (error) {
 *   if (!(error instanceof InputError)) throw error;
 *   console.error(error.code); // invalid_name
 * }
 * ```
 */
export class InputError extends MsigError {
  readonly kind = 'input';

  constructor(
    message: string,
    advice?: readonly string[],
    readonly code: InputCode = 'invalid_input',
  ) {
    super(message, advice);
  }
}

/**
 * The chain refused the transaction, or a check before sending failed. Nothing changed on chain.
 *
 * @example
 * ```ts
 * try {
 *   await client.send([client.actions.exec(id, 'bob')], signer);
 * } catch (error) {
 *   if (!(error instanceof RefusedError) || error.code !== 'too_early') throw error;
 *   console.log("The proposal's delay has not ended yet.");
 * }
 * ```
 */
export class RefusedError extends MsigError {
  readonly kind = 'refused';

  constructor(
    message: string,
    advice: readonly string[] = [],
    /** The name of the exception that a node raised or would raise, such as `ram_usage_exceeded`, if there is one. */
    readonly exception?: string,
    readonly code: RefusalCode = 'chain_refused',
  ) {
    super(message, advice);
  }
}

/**
 * A node, history API or wallet gave no usable answer. Try again later, or use a different node.
 * Before you send a transaction again, check that the error is not the subclass `LostWriteError`.
 *
 * @example
 * ```ts
 * try {
 *   await client.list();
 * } catch (error) {
 *   if (!(error instanceof NodeError)) throw error;
 *   console.error(error.code); // node_timeout, for example
 * }
 * ```
 */
export class NodeError extends MsigError {
  readonly kind = 'node';

  constructor(
    message: string,
    advice?: readonly string[],
    readonly code: NodeCode = 'node_error',
  ) {
    super(message, advice);
  }
}

/**
 * A signed transaction was sent, but its result is unknown. It may have run, and it can still run until it expires.
 * Never retry automatically, because the actions could run twice. Look up `transactionId` first.
 *
 * @example
 * ```ts
 * try {
 *   await client.send(actions, signer);
 * } catch (error) {
 *   if (!(error instanceof LostWriteError)) throw error;
 *   console.error(`Look up ${error.transactionId} before you send these actions again.`);
 * }
 * ```
 */
export class LostWriteError extends NodeError {
  constructor(
    reason: string,
    /** The id of the transaction that was sent. */
    readonly transactionId: string,
    expiration: string,
  ) {
    super(
      `${reason} Transaction ${transactionId} may or may not have run.`,
      [
        `The transaction was sent once and not signed again. Look it up before you repeat it, or its actions may run twice. If you do not find it, look again after ${expiration}, when it can no longer run.`,
      ],
      'lost_write',
    );
  }
}

export function badInput(code: InputCode, message: string, advice?: readonly string[]): InputError {
  return new InputError(message, advice, code);
}

export function refused(code: RefusalCode, message: string, advice?: readonly string[]): RefusedError {
  return new RefusedError(message, advice, undefined, code);
}

/** Returns a copy of the error whose message begins with the place in the input, such as a field's path. */
export function located(path: string, error: InputError): InputError {
  return new InputError(`${path}: ${error.message}`, error.advice, error.code).causedBy(error);
}

/** Calls `read`, and adds the path to the message of any `InputError` that it throws. */
export function at<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? located(path, error) : error;
  }
}

/** The text of whatever a wallet threw. Wallet plugins wrap each other's errors, so "Error: " can appear several times. */
export function thrownText(error: unknown): string {
  return String(error).replace(/^(Error: )+/, '');
}
