import type { ErrorCode, InputCode, NodeCode, RefusalCode } from './error-codes.js';

/** An error that names its cause and, where there is one, the remedy. Its texts may quote a stranger's. */
export abstract class MsigError extends Error {
  abstract readonly kind: 'input' | 'refused' | 'node';
  /** Stable, unlike the message. */
  abstract readonly code: ErrorCode;

  constructor(
    message: string,
    readonly advice: readonly string[] = [],
  ) {
    super(message);
    this.name = new.target.name;
  }

  /** Sets the standard `cause`. Like a built-in error's, it is not enumerable, so it never reaches JSON output. */
  causedBy(cause: unknown): this {
    return Object.defineProperty(this, 'cause', { value: cause, writable: true, configurable: true });
  }
}

/** An argument or a file cannot be used. Nothing was sent. */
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

/** The chain refused, or would refuse. Nothing changed. */
export class RefusedError extends MsigError {
  readonly kind = 'refused';

  /** @param exception The node's name for the refusal, where it was a node that refused. */
  constructor(
    message: string,
    advice: readonly string[] = [],
    readonly exception?: string,
    readonly code: RefusalCode = 'chain_refused',
  ) {
    super(message, advice);
  }
}

/** The node, or the wallet, gave no usable answer. */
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

/** A signed transaction was sent and no usable answer came, so it may or may not have run. */
export class LostWriteError extends NodeError {
  constructor(
    cause: string,
    readonly transactionId: string,
    expiration: string,
  ) {
    super(
      `${cause} Transaction ${transactionId} may or may not have run.`,
      [
        `It was sent once and not signed again. Look it up before you repeat it; it cannot run after ${expiration}.`,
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

export function located(path: string, error: InputError): InputError {
  return new InputError(`${path}: ${error.message}`, error.advice, error.code).causedBy(error);
}

/** Says where in the input an `InputError` arose. */
export function at<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? located(path, error) : error;
  }
}
