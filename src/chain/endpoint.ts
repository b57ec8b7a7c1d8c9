import type { APIProvider, APIResponse } from '@wharfkit/antelope';
import type { NodeCode } from '../antelope/error-codes.js';
import { NodeError } from '../antelope/errors.js';
import { refusalIn, withTrueStatus } from './failure.js';
import { Pace, sleep } from './pace.js';

const RETRY_PAUSES_MS = [250, 1000];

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
    const { status = 0, json } = this.response ?? {};
    return (
      [400, 401, 403, 404, 405, 410, 501].includes(status) || json?.error?.name === 'unsupported_feature'
    );
  }
}

/** A server that speaks a node's JSON. Every outcome is a parsed answer, a `RefusedError` or a `NodeError`. */
export class Endpoint {
  private readonly pace = new Pace();

  /** @param title How a sentence about the server begins. */
  constructor(
    private readonly provider: APIProvider,
    readonly title: string,
    private readonly advice: string,
  ) {}

  /** An error that lays the blame on this server. */
  fault(code: NodeCode, words: string, response?: APIResponse): Fault {
    return new Fault(`${this.title} ${words}.`, this.advice, code, response);
  }

  /** One attempt, not counting those that a rate limit turns away. If `parse` throws, the answer is nonsense. */
  async call<Answer, T>(
    path: string,
    params: unknown,
    parse: (answer: Answer) => T,
    isRead = false,
  ): Promise<T> {
    // nginx limits with 503 unless told otherwise, but a write that gets one may have been passed on.
    const response = await this.paced(path, params, isRead ? [429, 503] : [429]);
    const refusal = refusalIn(response, path);
    if (refusal) throw refusal;
    try {
      if (response.status >= 200 && response.status < 300) return parse(response.json);
    } catch {
      // Reported below.
    }
    const [code, words] = describeAnswer(response);
    throw this.fault(code, `${words}, for ${path.replace(/\?.*/, '')}`, response);
  }

  /**
   * For calls that change nothing, and so can be repeated.
   * @param beforeAttempt May throw, to stop the attempt.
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
        if (!(error instanceof Fault) || error.isUnsupported) throw error;
        // The pace sees to the pause if others have got through meanwhile.
        if (error.code !== 'node_rate_limited' || !this.pace.isServing) await sleep(pause);
      }
    }
    beforeAttempt?.();
    return this.call(path, params, parse, true);
  }

  private async paced(path: string, params: unknown, limiting: number[]): Promise<APIResponse> {
    for (;;) {
      const sentAt = await this.pace.turn();
      let response: APIResponse;
      try {
        // Hyperion's calls are queries.
        const method = path.startsWith('/v2/') ? 'GET' : 'POST';
        response = withTrueStatus(
          await this.provider.call({ path, params: params as Record<string, unknown>, method }),
        );
      } catch (error) {
        throw this.fault(...describeSilence(error));
      }
      const isTurnedAway = limiting.includes(response.status);
      if (isTurnedAway) {
        this.pace.noteTurnedAway(sentAt, Number(response.headers?.['retry-after']) * 1000 || 0);
      } else this.pace.noteTaken(sentAt);
      if (!isTurnedAway || !this.pace.isServing) return response;
    }
  }
}
