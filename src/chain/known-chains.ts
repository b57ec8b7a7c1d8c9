// The ids and addresses come from @wharfkit/common. On all of these chains the multisig contract is eosio.msig.
import { badInput } from '../antelope/errors.js';
import { excerpt } from '../antelope/text.js';

export interface KnownChain {
  id: string;
  url: string;
  contract: string;
}

const chain = (id: string, host: string): KnownChain => ({
  id,
  url: `https://${host}`,
  contract: 'eosio.msig',
});

export const KNOWN_CHAINS = {
  vaulta: chain('aca376f206b8fc25a6ed44dbdc66547c36c6c33e3a119ffbeaef943642f0e906', 'eos.greymass.com'),
  telos: chain('4667b205c6838ef70ff7988f6e8257e8be0e1284a2f59699054a018f743b1d11', 'telos.greymass.com'),
  wax: chain('1064487b3cd1a897ce03ae5b6a865651747e2e152090f99c1d19d44e01aea5a4', 'wax.greymass.com'),
  xpr: chain('384da888112027f0321850a169f737c33e53b388aad48b5adace4bab97f437e0', 'proton.greymass.com'),
  jungle4: chain('73e4385a2708e6d7048834fbc1079f2fabb17b3c125b146af438971e90716c4d', 'jungle4.greymass.com'),
};

export type ChainName = keyof typeof KNOWN_CHAINS;

export function knownChain(name: string): KnownChain {
  if (Object.hasOwn(KNOWN_CHAINS, name)) return KNOWN_CHAINS[name as ChainName];
  throw badInput('wrong_chain', `${excerpt(name)} is not a known chain.`, [
    `The known chains are ${Object.keys(KNOWN_CHAINS).join(', ')}.`,
  ]);
}

/** A known chain's name, or the id of any other chain. */
export function chainTitle(id: string): string {
  return Object.entries(KNOWN_CHAINS).find(([, known]) => known.id === id)?.[0] ?? id;
}

/** The symbols of a chain's own tokens that eosio.token does not issue, with their contracts. */
export function ownTokens(id: string): Record<string, string> {
  return ['vaulta', 'jungle4'].includes(chainTitle(id)) ? { A: 'core.vaulta' } : {};
}

/** On every known chain except XPR, Greymass runs a resource provider at the same address as its node. */
export function knownProvider(id: string): string | undefined {
  return Object.values(KNOWN_CHAINS).find((known) => known.id === id && known !== KNOWN_CHAINS.xpr)?.url;
}

const XPR_TESTNET = '71ee83bcf52142d61019d95f9cc5427ba6a0d7ff8accd9e2088ae2abeaf3d3dd';

/** The URI scheme of WebAuth's signing requests. Throws for a known chain that WebAuth does not support. */
export function webAuthScheme(id: string): string {
  if (![id, 'xpr'].includes(chainTitle(id))) {
    throw badInput('not_supported', 'WebAuth supports only XPR.', ['Choose a different wallet.']);
  }
  return id === XPR_TESTNET ? 'proton-dev:' : 'proton:';
}
