import { createServer } from 'node:http';
import type { ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { APIProvider } from '@wharfkit/antelope';
import type { Chain } from './chain.js';

export interface Request {
  /** The last part of the path, such as `get_info`. */
  name: string;
  url: string;
  method: string;
  params: Record<string, unknown>;
  response: ServerResponse;
  /** Passes the request to the chain and returns the response, without sending it to the client. */
  forward(provider?: APIProvider): Promise<{ status: number; text: string }>;
}

/** Returns true if it has dealt with the request. */
export type Interceptor = (request: Request) => boolean | undefined | Promise<boolean | undefined>;

/** Serves a chain over HTTP on loopback. A test can intercept requests to make the server misbehave. */
export async function serve(chain: Pick<Chain, 'provider'>, intercept?: Interceptor) {
  const seen: string[] = [];
  const server = createServer(async (request, response) => {
    const path = request.url ?? '';
    const params = JSON.parse((await text(request)) || '{}');
    const name = path.slice(path.lastIndexOf('/') + 1);
    const forward = (provider = chain.provider) => provider.call({ path, params, method: 'POST' });
    seen.push(name);
    if (await intercept?.({ name, url: path, method: request.method ?? '', params, response, forward })) {
      return;
    }
    const answer = await forward();
    response.writeHead(answer.status).end(answer.text);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  server.unref();
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    seen,
    close: () => void server.close().closeAllConnections(),
  };
}
