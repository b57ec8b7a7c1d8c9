// Reads the exception in a node's answer.
import type { APIResponse } from '@wharfkit/antelope';
import { RefusedError } from '../antelope/errors.js';

// Lower codes come from the C++ library. For a transaction they are refusals too, such as a duplicate table key.
const FIRST_CHAIN_CODE = 3_000_000;
// These are not refusals, because they can occur after a transaction was accepted, or before it was examined.
const NOT_REFUSALS =
  /^(abi_serialization_deadline_exception|timeout_exception|invalid_http_request|unsupported_feature)$/;

/** A node's exception, which comes either as an HTTP error or inside a trace. */
interface Failure {
  code?: number;
  name?: string;
  what?: string;
  message?: string;
  details?: { message: string }[];
  stack?: { format: string; data?: Record<string, unknown> }[];
}

function refusalOf({ name, what, message, details, stack }: Failure): RefusedError {
  const fill = (format: unknown, data: Record<string, unknown> = {}) =>
    String(format).replace(/\$\{(\w+)\}/g, (_, key) =>
      typeof data[key] === 'string' ? data[key] : JSON.stringify(data[key]),
    );
  const frame = stack?.[0];
  const words = String(
    details?.[0]?.message ||
      (frame && fill(frame.format, frame.data)) ||
      what ||
      message ||
      name ||
      'the node gave no reason',
  );
  return new RefusedError(words.replace(/^assertion failure with message: /, '').slice(0, 2000), [], name);
}

/** From version 3.5, Hyperion passes on its node's errors with HTTP 200. The node's own status is still in the body. */
export function withTrueStatus(response: APIResponse): APIResponse {
  const { code, statusCode: status = code, error, message } = response.json ?? {};
  const isError = Number.isInteger(status) && status >= 400 && status < 600 && Boolean(error ?? message);
  return response.status === 200 && isError ? { ...response, status } : response;
}

export function refusalIn({ status, json }: APIResponse, path: string): RefusedError | undefined {
  if (json?.processed?.except) return refusalOf(json.processed.except);
  const failure: Failure | undefined = json?.error;
  if (typeof failure?.name !== 'string' || NOT_REFUSALS.test(failure.name)) return undefined;
  const refusal = refusalOf(failure);
  if (Number(failure.code) >= FIRST_CHAIN_CODE) return refusal;
  // A proxy's own errors have no details.
  if (path.endsWith('_transaction')) {
    return status === 500 && Array.isArray(failure.details) ? refusal : undefined;
  }
  // Leap 4.0 reports an account that does not exist with this message, and without a chain error code.
  return /^unknown key/.test(refusal.message)
    ? new RefusedError(refusal.message, [], 'account_query_exception')
    : undefined;
}
