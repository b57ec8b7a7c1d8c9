import type { APIProvider, APIResponse } from '@wharfkit/antelope';
import type { NodeCode } from '../antelope/error-codes.js';
import { NodeError, RefusedError } from '../antelope/errors.js';

const RETRY_PAUSES_MS = [250, 1000];
const MAX_RETRY_AFTER_MS = 5000;
// Codes below this belong to a node's plumbing, not to the chain's rules.
const FIRST_CHAIN_CODE = 3_000_000;
// So do these, though their codes are higher.
const PLUMBING = /^(abi_serialization_deadline_exception|invalid_http_request|unsupported_feature)$/;

/** A node reports an exception in one of two forms: as an HTTP error, or inside a trace. */
interface Failure {
  code?: number;
  name?: string;
  what?: string;
  message?: string;
  details?: { message: string }[];
  stack?: { format: string; data?: Record<string, unknown> }[];
}

function refusalIn(
  json: { error?: Failure; processed?: { except?: Failure } } | undefined,
): RefusedError | undefined {
  const failure = json?.error ?? json?.processed?.except;
  if (typeof failure?.name !== 'string') return undefined;
  const fill = (format: unknown, data: Record<string, unknown> = {}) =>
    String(format).replace(/\$\{(\w+)\}/g, (_, key) =>
      typeof data[key] === 'string' ? data[key] : JSON.stringify(data[key]),
    );
  const [first, frame] = [failure.details?.[0], failure.stack?.[0]];
  const detail = String(
    first?.message || (frame && fill(frame.format, frame.data)) || failure.what || failure.name,
  );
  // Leap 4.0 says this, with no code, of an account that does not exist.
  if (/^unknown key/.test(detail)) return new RefusedError(detail, [], 'account_query_exception');
  if (!(Number(failure.code) >= FIRST_CHAIN_CODE) || PLUMBING.test(failure.name)) return undefined;
  return new RefusedError(
    detail.replace(/^assertion failure with message: /, '').slice(0, 2000),
    [],
    failure.name,
  );
}

type Cause = [code: NodeCode, words: string];

function describeSilence(error: unknown): Cause {
  const { name, cause, code, message } = error as Error & {
    code?: string;
    cause?: { code?: string; message?: string };
  };
  if (name === 'TimeoutError' || name === 'AbortError') return ['node_timeout', 'did not answer in time'];
  return ['node_unreachable', `could not be reached (${cause?.code ?? code ?? cause?.message ?? message})`];
}

function describeAnswer({ status, json, text }: APIResponse): Cause {
  if (status === 429) return ['node_rate_limited', 'is limiting requests (HTTP 429)'];
  if (json === undefined && /^\s*</.test(text)) {
    return ['node_bad_answer', `answered with an HTML page (HTTP ${status}), not with JSON`];
  }
  return [
    'node_bad_answer',
    status === 200 ? 'gave an answer that makes no sense' : `answered with HTTP ${status}`,
  ];
}

/** No usable answer came to one request. */
export class Fault extends NodeError {
  constructor(
    message: string,
    advice: string,
    code: NodeCode,
    readonly response?: APIResponse,
  ) {
    super(message, [advice], code);
  }

  /** The server is there, and says that it does not serve this call. */
  get isUnsupported(): boolean {
    return [400, 401, 403, 404, 405, 410, 501].includes(this.response?.status ?? 0);
  }
}

/** A server that speaks a node's JSON. Every outcome is a parsed answer, a `RefusedError` or a `NodeError`. */
export class Endpoint {
  /** @param title How a sentence about the server begins. */
  constructor(
    private readonly provider: APIProvider,
    private readonly title: string,
    private readonly advice: string,
  ) {}

  /** One attempt. If `parse` throws, the answer is taken for nonsense. */
  async call<Answer, T>(path: string, params: unknown, parse: (answer: Answer) => T): Promise<T> {
    let response: APIResponse;
    try {
      response = await this.provider.call({
        path,
        params: params as Record<string, unknown>,
        method: 'POST',
      });
    } catch (error) {
      const [code, words] = describeSilence(error);
      throw new Fault(`${this.title} ${words}.`, this.advice, code);
    }
    const refusal = refusalIn(response.json);
    if (refusal) throw refusal;
    try {
      if (response.status >= 200 && response.status < 300) return parse(response.json);
    } catch {
      // Reported below.
    }
    const [code, words] = describeAnswer(response);
    throw new Fault(`${this.title} ${words}, for ${path}.`, this.advice, code, response);
  }

  /** For calls that change nothing, and so can be repeated. */
  async read<Answer, T>(path: string, params: unknown, parse: (answer: Answer) => T): Promise<T> {
    for (const pause of RETRY_PAUSES_MS) {
      try {
        return await this.call(path, params, parse);
      } catch (error) {
        if (!(error instanceof Fault) || error.isUnsupported) throw error;
        const asked = Number(error.response?.headers['retry-after']) * 1000 || 0;
        await new Promise((resolve) =>
          setTimeout(resolve, Math.max(pause, Math.min(asked, MAX_RETRY_AFTER_MS))),
        );
      }
    }
    return this.call(path, params, parse);
  }
}
