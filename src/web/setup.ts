import type { ChainName } from '../index.js';

/** Where the page reads and writes. The command gives it, or else the visitor does. No link can. */
export interface Setup {
  url: string;
  contract: string;
  chain?: ChainName;
  crossCheck?: string;
  history?: string;
  /** The relay through which Anchor and WebAuth are reached, and the address of Cloud Wallet, where they are not the usual ones. */
  anchorRelay?: string;
  cloudWallet?: string;
  /** The provider that is offered when a signer lacks resources. It is contacted only if the signer chooses it. */
  resourceProvider?: string;
  maxFee?: string;
  /** Present if the command serves the page, and relays its requests. */
  served?: {
    timeout: number;
    /** The levels that the demo signs for. */
    signers?: string[];
    /** The treasuries that the demo opens on. */
    treasuries?: { account: string; tokens: string[] }[];
  };
}

export const SETUP_PATH = '/cyber-msig.json';
export const SIGN_PATH = '/demo/sign';
export const ANCHOR_RELAY = 'https://cb.anchor.link';

/** On a chain that was not named, the page cannot rule it out. */
export const mayBeXpr = ({ chain = 'xpr' }: Setup): boolean => chain === 'xpr';
