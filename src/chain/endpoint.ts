import type { APIProvider, APIResponse } from '@wharfkit/antelope';
import type { NodeCode } from '../antelope/error-codes.js';
import { NodeError } from '../antelope/errors.js';
import { refusalIn, withTrueStatus } from './failure.js';
import { Pace, sleep } from './pace.js';

const RETRY_PAUSES_MS = [250, 1000];

type Problem = [code: NodeCode, words: string];

function describeNoAnswer(error: unknown): Problem {
  const { name, cause, code, message } = error as Error & {
    code?: string;
    cause?: { code?: string; message?: string };
  };
  if (name === 'TimeoutError' || name === 'AbortError') return ['node_timeout', 'did not answer in time'];
  return ['node_unreachable', `could not be reached (${cause?.code ?? code ?? cause?.message ?? message})`];
}

function describeBadAnswer({ status, json, text }: APIResponse): Problem {
  if (status === 429) return ['node_rate_limited', 'is limiting requests (HTTP 429)'];
  if (json === undefined && /^\s*</.test(text)) {
    return ['node_bad_answer', `answered with an HTML page (HTTP ${status}) instead of JSON`];
  }
  return [
    'node_bad_answer',
    status === 200 ? 'gave an answer that could not be understood' : `answered with HTTP ${status}`,
  ];
}

/** A request got no usable answer. */
export class EndpointError extends NodeError {
  constructor(
    message: string,
    advice: string,
    code: NodeCode,
    readonly response?: APIResponse,
  ) {
    super(message, [advice], code);
  }

  /** The server answered, and said that it does not serve this call. */
  get isUnsupported(): boolean {
    const { status = 0, json } = this.response ?? {};
    return (
      [400, 401, 403, 404, 405, 410, 501].includes(status) || json?.error?.name === 'unsupported_feature'
    );
  }
}

/** A node, or a server like one. Each call returns a parsed answer, or throws a `RefusedError` or a `NodeError`. */
export class Endpoint {
  private readonly pace = new Pace();

  /** @param title The subject of a sentence about the server, such as "The node". */
  constructor(
    private readonly provider: APIProvider,
    readonly title: string,
    private readonly advice: string,
  ) {}

  /** Builds an error that blames this server. `words` continues a sentence that begins with the title. */
  fault(code: NodeCode, words: string, response?: APIResponse): EndpointError {
    return new EndpointError(`${this.title} ${words}.`, this.advice, code, response);
  }

  /** Makes one attempt, repeated only if a rate limit rejects it. If `parse` throws, the answer counts as malformed. */
  async call<Answer, T>(
    path: string,
    params: unknown,
    parse: (answer: Answer) => T,
    isRead = false,
  ): Promise<T> {
    // By default nginx signals a rate limit with 503. But a transaction that gets a 503 may have reached the node.
    const response = await this.paced(path, params, isRead ? [429, 503] : [429]);
    const refusal = refusalIn(response, path);
    if (refusal) throw refusal;
    const badAnswer = () => {
      const [code, words] = describeBadAnswer(response);
      return this.fault(code, `${words}, for ${path.replace(/\?.*/, '')}`, response);
    };
    if (!(response.status >= 200 && response.status < 300)) throw badAnswer();
    try {
      return parse(response.json);
    } catch (error) {
      throw badAnswer().causedBy(error);
    }
  }

  /**
   * Like `call`, but retries after a fault. Use it only for calls that change nothing.
   * @param beforeAttempt May throw, to prevent the attempt.
   */
  async read<Answer, T>(
    path: string,
    params: unknown,
    parse: (answer: Answer) => T,
    beforeAttempt?: () => void,
  ): Promise<T> {
    for (const pause of RETRY_PAUSES_MS) {
      beforeAttempt?.();
      try {
        return await this.call(path, params, parse, true);
      } catch (error) {
        if (!(error instanceof EndpointError) || error.isUnsupported) throw error;
        // If the server is rate-limiting but still accepts other requests, `Pace` does the waiting.
        if (error.code !== 'node_rate_limited' || !this.pace.isServing) await sleep(pause);
      }
    }
    beforeAttempt?.();
    return this.call(path, params, parse, true);
  }

  private async paced(path: string, params: unknown, rateLimitStatuses: number[]): Promise<APIResponse> {
    for (;;) {
      const sentAt = await this.pace.turn();
      let response: APIResponse;
      try {
        // Hyperion's own API takes GET requests.
        const method = path.startsWith('/v2/') ? 'GET' : 'POST';
        response = withTrueStatus(
          await this.provider.call({ path, params: params as Record<string, unknown>, method }),
        );
      } catch (error) {
        throw this.fault(...describeNoAnswer(error)).causedBy(error);
      }
      const isRateLimited = rateLimitStatuses.includes(response.status);
      if (isRateLimited) {
        this.pace.noteRejected(sentAt, Number(response.headers?.['retry-after']) * 1000 || 0);
      } else this.pace.noteAccepted(sentAt);
      if (!isRateLimited || !this.pace.isServing) return response;
    }
  }
}
