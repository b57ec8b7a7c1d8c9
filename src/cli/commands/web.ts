import { createHash } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import type { Command } from 'commander';
import { pageFile } from '../../artifacts/page.js';
import {
  at,
  badInput,
  HttpProvider,
  KNOWN_CHAINS,
  knownProvider,
  line,
  parseFeeLimit,
} from '../../internal.js';
import { contextOf } from '../context.js';
import type { Context } from '../context.js';
import { print, printJson } from '../terminal.js';
import { serveSite } from '../web-server.js';
import type { Site } from '../web-server.js';

interface Options {
  port?: string;
  demo?: boolean;
  anchorRelay?: string;
  resourceProvider?: string;
  maxFee?: string;
}

const DEFAULT_PORT = '8484';

function nodeSite({ client, options, url }: Context<Options>): Omit<Site, 'page'> {
  const { chain, crossCheck, historyUrl: history, maxFee, timeout } = options;
  const resourceProvider = options.resourceProvider ?? (chain && knownProvider(KNOWN_CHAINS[chain].id));
  at('--max-fee', () => parseFeeLimit(maxFee));
  const addresses = Object.entries({ node: url, second: crossCheck, history, provider: resourceProvider });
  const providers = new Map(
    addresses.flatMap(([name, address]) =>
      address === undefined ? [] : [[name, new HttpProvider(address, timeout)] as const],
    ),
  );
  const anchorRelay =
    options.anchorRelay &&
    at('--anchor-relay', () => new HttpProvider(options.anchorRelay as string, timeout).url);
  return {
    providers,
    setup: {
      url,
      contract: client.contract,
      chain,
      crossCheck,
      history,
      anchorRelay,
      resourceProvider,
      maxFee,
      served: { timeout },
    },
  };
}

export async function web(command: Command): Promise<void> {
  const context = contextOf<Options>(command);
  const { port = DEFAULT_PORT, demo, json } = context.options;
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535) {
    throw badInput('usage', '--port must be a number from 0 to 65535.');
  }
  const site = {
    page: pageFile(),
    ...(demo ? await (await import('../../demo/site.js')).demoSite() : nodeSite(context)),
  };
  // The browser stores the wallet session for this port's origin, so use a different port only if the default is taken.
  const server = await serveSite(site, Number(port)).catch((error: unknown) => {
    if (context.options.port !== undefined) throw error;
    return serveSite(site, 0);
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  // With these addresses, a visitor can check the demo's reviews by pointing the command at this server.
  if (demo) Object.assign(site.setup, { url: `${url}node`, history: `${url}history` });
  const sha256 = createHash('sha256').update(site.page).digest('hex');
  if (json) return printJson({ url, sha256 }, 0);
  print([
    line(url),
    line(`The page's SHA-256 is ${sha256}`),
    line(
      `${demo ? 'The page uses a built-in demo chain' : `The page shows the contract ${site.setup.contract}, using the node at ${site.setup.url}`}. Press Ctrl-C to stop.`,
    ),
  ]);
}
