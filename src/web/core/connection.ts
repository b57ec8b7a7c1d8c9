// Loads and saves the settings, and builds the client from them.
import { MsigClient } from '../../index.js';
import type { Warning } from '../../index.js';
import {
  at,
  badInput,
  DEFAULT_CONTRACT,
  DEFAULT_TIMEOUT_MS,
  HttpProvider,
  KNOWN_CHAINS,
  knownProvider,
  parseFeeLimit,
  PLAIN_WORDING,
  shellQuote,
} from '../../internal.js';
import type { Wording } from '../../internal.js';
import { SETUP_PATH } from '../setup.js';
import type { Setup } from '../setup.js';
import { remember, remembered } from './storage.js';

const STORED = 'cyber.msig setup';
const FIELDS = [
  'url',
  'contract',
  'chain',
  'crossCheck',
  'history',
  'anchorRelay',
  'cloudWallet',
  'resourceProvider',
  'maxFee',
] as const;

const PAGE_WORDING: Wording = {
  ...PLAIN_WORDING,
  node: 'the field "Node URL" under Settings',
  contract: 'the field "Multisig contract" under Settings',
  expires: '"Expires"',
  delay: '"Delay"',
  request: '"Request approval from"',
  history: 'the field "History API" under Settings',
  since: 'the --since option of the cyber-msig command',
  payer: 'the --payer option of the cyber-msig command',
  provider: 'the --resource-provider option of the cyber-msig command',
  maxFee: 'the field "Limit for fees" under Settings',
  symbol: 'the field "Symbol"',
  withDecimal: (mark) => `"${mark}" in the field "Decimal mark"`,
  listOf: (proposer) => `The inbox of ${proposer}`,
};

export function setupFrom(read: (field: string) => unknown): Setup {
  const entries = FIELDS.map((field) => [field, String(read(field) ?? '').trim()]).filter(
    ([, value]) => value,
  );
  const given = Object.fromEntries(entries) as Partial<Setup>;
  const known = given.chain && KNOWN_CHAINS[given.chain];
  return {
    ...given,
    url: given.url ?? known?.url ?? '',
    resourceProvider: given.resourceProvider ?? (known ? knownProvider(known.id) : undefined),
    contract: given.contract ?? known?.contract ?? DEFAULT_CONTRACT,
  };
}

/** Returns undefined on a first visit, so that the page contacts no node until the user has chosen one. */
export async function loadSetup(): Promise<Setup | undefined> {
  try {
    const isLocal =
      location.protocol === 'http:' &&
      ['127.0.0.1', 'localhost'].includes(location.hostname) &&
      location.pathname === '/';
    const given = isLocal
      ? await fetch(SETUP_PATH)
          .then((response) => response.json())
          .catch(() => undefined)
      : undefined;
    if (given?.served) return given;
    const stored = JSON.parse(remembered(STORED));
    const setup = setupFrom((field) => stored[field]);
    return clientFor(setup) && setup;
  } catch {
    return undefined;
  }
}

export const saveSetup = (setup: Setup): void => void remember(STORED, JSON.stringify(setup));

export function nodeAddress({ url, served }: Setup): string {
  return served ? `${location.origin}/node` : url.replace(/\/+$/, '');
}

/** @param name The path under which the command's relay passes requests on to this address. */
function providerAt({ served }: Setup, address: string, name: string): HttpProvider {
  // The extra second lets the relay time out first, because its error says more.
  const provider = new HttpProvider(
    address,
    served ? served.timeout + 1000 : DEFAULT_TIMEOUT_MS,
    served && `/${name}`,
  );
  if (!served && !/^(https:|http:\/\/(127\.0\.0\.1|localhost)\b(?![.-]))/.test(provider.url)) {
    throw badInput('invalid_url', `${provider.url} does not use https, and is not on this machine.`, [
      'Use an https URL. To use plain http, open this page with the command "cyber-msig web" instead.',
    ]);
  }
  return provider;
}

export function resourceProviderOf(setup: Setup): HttpProvider | undefined {
  return setup.resourceProvider ? providerAt(setup, setup.resourceProvider, 'provider') : undefined;
}

/** Throws if a setting is invalid. */
export function clientFor(setup: Setup, onWarning?: (warning: Warning) => void): MsigClient {
  const { url, contract, chain, crossCheck, history, anchorRelay, cloudWallet, resourceProvider, served } =
    setup;
  const connect = (address: string, name: string) => providerAt(setup, address, name);
  const fields = {
    "Anchor's relay": anchorRelay,
    'Cloud Wallet URL': cloudWallet,
    'Resource provider': resourceProvider,
  };
  for (const [field, address] of Object.entries(fields)) if (address) at(field, () => connect(address, ''));
  at('Limit for fees', () => parseFeeLimit(setup.maxFee));
  return new MsigClient(
    {
      provider: connect(url, 'node'),
      contract,
      chain,
      onWarning,
      crossCheck: crossCheck ? connect(crossCheck, 'second') : undefined,
      history: history ? connect(history, 'history') : undefined,
    },
    served
      ? {
          ...PAGE_WORDING,
          node: 'the --url option of "cyber-msig web"',
          contract: 'the --contract option of "cyber-msig web"',
          history: 'the --history-url option of "cyber-msig web"',
          maxFee: 'the --max-fee option of "cyber-msig web"',
        }
      : PAGE_WORDING,
  );
}

/** Builds a `cyber-msig` command line for the page's chain, node and contract, quoted for a shell. */
export function commandFor({ url, contract, chain }: Setup, ...words: string[]): string {
  return ['cyber-msig', ...words, ...(chain ? ['--chain', chain] : []), '--url', url, '--contract', contract]
    .map(shellQuote)
    .join(' ');
}
