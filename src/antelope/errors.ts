/** An error that names its cause and, where there is one, the remedy. Its texts may quote a stranger's. */
export abstract class MsigError extends Error {
  abstract readonly kind: 'input' | 'refused' | 'node';

  constructor(
    message: string,
    readonly advice: readonly string[] = [],
  ) {
    super(message);
    this.name = new.target.name;
  }
}

/** An argument or a file cannot be used. Nothing was sent. */
export class InputError extends MsigError {
  readonly kind = 'input';
}

/** The chain refused, or would refuse. Nothing changed. */
export class RefusedError extends MsigError {
  readonly kind = 'refused';

  /** @param exception The node's name for the refusal, where it was a node that refused. */
  constructor(
    message: string,
    advice: readonly string[] = [],
    readonly exception?: string,
  ) {
    super(message, advice);
  }
}

/** The node, or the wallet, gave no usable answer. */
export class NodeError extends MsigError {
  readonly kind = 'node';
}

/** A signed transaction was sent and no usable answer came, so it may or may not have run. */
export class LostWriteError extends NodeError {
  constructor(
    cause: string,
    readonly transactionId: string,
    expiration: string,
  ) {
    super(`${cause} Transaction ${transactionId} may or may not have run.`, [
      `It was sent once and not signed again. Look it up before you repeat it; it cannot run after ${expiration}.`,
    ]);
  }
}

export function located(path: string, error: InputError): InputError {
  return new InputError(`${path}: ${error.message}`, error.advice);
}

/** Says where in the input an `InputError` arose. */
export function at<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? located(path, error) : error;
  }
}
