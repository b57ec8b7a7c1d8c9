// Serves the page on loopback, and relays its calls, since a node may send no CORS headers.
import { createServer } from 'node:http';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { APIProvider } from '@wharfkit/antelope';
import { badInput, PROVIDER_PATH, RELAY_FAULT } from '../internal.js';
import { ANCHOR_RELAY, SETUP_PATH, SIGN_PATH } from '../web/setup.js';
import type { Setup } from '../web/setup.js';

export interface Site {
  page: Uint8Array;
  setup: Setup;
  /** Where to relay calls, by the first part of their path: `node`, `second`, `history` or `provider`. */
  providers: ReadonlyMap<string, APIProvider>;
  /** Only the demo signs. */
  sign?(params: unknown): unknown;
}

// Only the calls that the page makes are relayed, because a node may also serve the producer and wallet APIs.
const CHAIN_CALLS =
  'get_info get_account get_accounts_by_authorizers get_activated_protocol_features get_block get_consensus_parameters get_producers get_raw_abi get_raw_code_and_abi get_table_by_scope get_table_rows get_transaction_status compute_transaction';
const READS = CHAIN_CALLS.split(' ').map((name) => `POST /v1/chain/${name}`);
const RELAYED: Record<string, string[]> = {
  node: [...READS, 'POST /v1/chain/send_transaction'],
  second: READS,
  provider: [`POST ${PROVIDER_PATH}`],
  history: [
    'POST /v1/chain/get_info',
    'POST /v1/trace_api/get_block',
    'GET /v2/history/get_actions',
    'GET /v2/health',
  ],
};
// Twice the size of the largest transaction in hex, with room for the rest of the request.
const MAX_BODY = 2 * 1024 * 1024 + 65_536;

function reply(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  headers: Record<string, string> = {},
): void {
  const always = {
    'content-type': 'application/json',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
  };
  response.writeHead(status, { ...always, ...headers }).end(body);
}

const deny = (response: ServerResponse, status: number, message: string): void =>
  reply(response, status, JSON.stringify({ message }));

/** Another site can reach loopback through the visitor's browser, even under its own host name (DNS rebinding). */
function isFromOwnPage({ headers, socket, url }: IncomingMessage): boolean {
  const { host = '', origin = `http://${host}`, 'sec-fetch-site': site = 'none' } = headers;
  const isOwnHost = ['127.0.0.1', 'localhost'].some((name) => host === `${name}:${socket.localPort}`);
  return (
    isOwnHost &&
    origin === `http://${host}` &&
    (url?.split('?')[0] === '/' || site === 'none' || site === 'same-origin')
  );
}

/** Returns undefined if the body is too large. */
async function bodyOf(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    if ((size += chunk.length) > MAX_BODY) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** Narrows the content security policy in the page's file, which has to allow any node. */
function policyFor({ anchorRelay = ANCHOR_RELAY, served }: Setup): string {
  const { origin } = new URL(anchorRelay);
  return `frame-ancestors 'none'; connect-src 'self'${served?.signers ? '' : ` ${origin} ${origin.replace(/^http/, 'ws')}`}`;
}

async function handle(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (!isFromOwnPage(request)) {
    return deny(response, 403, 'This server only answers requests from its own page.');
  }
  const { method = '', url = '' } = request;
  const [route] = url.split('?');
  if (method === 'GET' && route === '/') {
    return reply(response, 200, site.page, {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': policyFor(site.setup),
    });
  }
  if (method === 'GET' && route === SETUP_PATH) return reply(response, 200, JSON.stringify(site.setup));

  const [, name = '', path = '', query = ''] = /^\/(\w+)([^?]*)(.*)$/.exec(url) ?? [];
  const provider = site.providers.get(name);
  const isSigning = site.sign && method === 'POST' && url === SIGN_PATH;
  if (!isSigning && !(provider && RELAYED[name]?.includes(`${method} ${path}`))) {
    return deny(response, 404, 'This server does not relay that call.');
  }
  const body = await bodyOf(request);
  if (body === undefined) {
    return reply(response, 413, '{"message": "The request is larger than 2 MiB."}', { connection: 'close' });
  }
  const params = body ? JSON.parse(body) : undefined;
  if (!provider) return reply(response, 200, JSON.stringify(site.sign?.(params)));
  try {
    const { status, text, headers } = await provider.call({
      path: path + (method === 'GET' ? query : ''),
      params,
      method: method as 'GET' | 'POST',
    });
    reply(response, status, text, { 'retry-after': /^\d*/.exec(headers['retry-after'] ?? '')?.[0] ?? '' });
  } catch (error) {
    const { name: kind, cause } = error as Error & { cause?: { code?: string } };
    reply(response, 502, '{}', { [RELAY_FAULT]: cause?.code ?? kind });
  }
}

export function serveSite(site: Site, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    handle(site, request, response).catch(() =>
      response.headersSent ? response.destroy() : deny(response, 400, 'The request is not valid.'),
    );
  });
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      reject(
        badInput(
          'io_error',
          `Cannot listen on port ${port}: ${error.code === 'EADDRINUSE' ? 'it is in use' : error.code}.`,
          ['Choose a different port with --port, or give --port 0 for any free port.'],
        ).causedBy(error),
      );
    });
    server.listen(port, '127.0.0.1', () => resolve(server));
  });
}
