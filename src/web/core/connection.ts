// From a setup to a client.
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
  node: "the node's address under Settings",
  contract: "the contract's account there",
  expires: 'Expires',
  delay: 'Delay',
  request: 'Request approval from',
  history: 'the address under Settings',
  since: "the command's option --since",
  payer: "the command's option --payer",
  provider: "the command's option --resource-provider",
  maxFee: 'the field "Limit for fees" under Settings',
  symbol: 'the field Symbol',
  withDecimal: (mark) => `"${mark}" in the field Decimal mark`,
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

/** Undefined on a first visit: no node is asked before one is chosen. */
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
  // The relay's own time-out comes first, and says more.
  const provider = new HttpProvider(
    address,
    served ? served.timeout + 1000 : DEFAULT_TIMEOUT_MS,
    served && `/${name}`,
  );
  if (!served && !/^(https:|http:\/\/(127\.0\.0\.1|localhost)\b(?![.-]))/.test(provider.url)) {
    throw badInput('invalid_url', `${provider.url} is neither https nor on this machine.`, [
      'Use its https address, or reach it through the command: cyber-msig web.',
    ]);
  }
  return provider;
}

export function resourceProviderOf(setup: Setup): HttpProvider | undefined {
  return setup.resourceProvider ? providerAt(setup, setup.resourceProvider, 'provider') : undefined;
}

/** Throws for a setup that cannot be used. */
export function clientFor(setup: Setup, onWarning?: (warning: Warning) => void): MsigClient {
  const { url, contract, chain, crossCheck, history, anchorRelay, cloudWallet, resourceProvider, served } =
    setup;
  const connect = (address: string, name: string) => providerAt(setup, address, name);
  const fields = {
    "Anchor's relay": anchorRelay,
    "Cloud Wallet's address": cloudWallet,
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
          node: 'the --url that the command was given',
          contract: '--contract',
          history: '--history-url',
          maxFee: '--max-fee, when you start the command that serves this page',
        }
      : PAGE_WORDING,
  );
}

/** The same call, for the command on another machine. */
export function commandFor({ url, contract, chain }: Setup, ...words: string[]): string {
  const quoted = (word: string) =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
  return ['cyber-msig', ...words, ...(chain ? ['--chain', chain] : []), '--url', url, '--contract', contract]
    .map(quoted)
    .join(' ');
}
