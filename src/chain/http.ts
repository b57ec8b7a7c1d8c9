import type { APIProvider, APIResponse } from '@wharfkit/antelope';
import { badInput } from '../antelope/errors.js';
import { excerpt } from '../antelope/text.js';

/** The header in which our relay says why it got no answer. */
export const RELAY_FAULT = 'x-relay-fault';

/** The path at which a resource provider accepts requests. */
export const PROVIDER_PATH = '/v1/resource_provider/request_transaction';

export function responseOf(status: number, text: string, headers: Record<string, string> = {}): APIResponse {
  try {
    return { status, text, headers, json: JSON.parse(text) };
  } catch {
    return { status, text, headers };
  }
}

/** Sends requests with `fetch`. Unlike WharfKit's own provider, it has a timeout. */
export class HttpProvider implements APIProvider {
  readonly url: string;

  /**
   * @param timeout For each request, in milliseconds.
   * @param relay The address of our own relay, which passes the requests on to `url`.
   */
  constructor(
    url: string,
    private readonly timeout: number,
    private readonly relay?: string,
  ) {
    const parsed = URL.canParse(url.trim()) ? new URL(url.trim()) : undefined;
    if (parsed?.username || parsed?.password) {
      throw badInput('invalid_url', 'A URL with a user name or password is not supported.');
    }
    if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.search || parsed.hash) {
      throw badInput('invalid_url', `${excerpt(url)} is not a plain http or https URL.`, [
        'Write it like http://127.0.0.1:8888.',
      ]);
    }
    this.url = parsed.href.replace(/\/+$/, '');
  }

  async call({
    path,
    params,
    method = 'POST',
  }: {
    path: string;
    params?: unknown;
    method?: string;
  }): Promise<APIResponse> {
    const response = await fetch((this.relay ?? this.url) + path, {
      method,
      body: params === undefined ? undefined : JSON.stringify(params),
      // A redirect would take a signed transaction to a host that the user did not name.
      redirect: 'manual',
      signal: AbortSignal.timeout(this.timeout),
    });
    const fault = this.relay && response.headers.get(RELAY_FAULT);
    if (fault) throw Object.assign(new Error(fault), { name: fault });
    return responseOf(response.status, await response.text(), {
      'retry-after': response.headers.get('retry-after') ?? '',
    });
  }
}
