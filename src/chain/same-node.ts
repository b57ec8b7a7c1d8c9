// A node that is compared with itself always agrees, and so proves nothing.
import type { APIProvider } from '@wharfkit/antelope';

const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f..:\w+\])$/;

/** The host and port. The path and scheme are ignored, because the operator is the same whatever they are. */
function serverOf(provider: APIProvider): string | undefined {
  // WharfKit's own provider has a `url` too.
  const { url } = provider as { url?: unknown };
  if (typeof url !== 'string' || !URL.canParse(url)) return undefined;
  const { hostname, port } = new URL(url);
  return `${hostname.replace(/\.$/, '').replace(LOOPBACK, 'localhost')}:${port}`;
}

export function isSameNode(first: APIProvider, second: APIProvider): boolean {
  return first === second || (serverOf(first) !== undefined && serverOf(first) === serverOf(second));
}
