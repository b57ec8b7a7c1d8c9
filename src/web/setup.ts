import type { ChainName } from '../index.js';

/** The page's settings. They come from `cyber-msig web` or from the Settings page, and never from a URL. */
export interface Setup {
  url: string;
  contract: string;
  chain?: ChainName;
  crossCheck?: string;
  history?: string;
  /** Replaces the default relay, through which the page reaches Anchor and WebAuth. */
  anchorRelay?: string;
  /** Replaces Cloud Wallet's default URL. */
  cloudWallet?: string;
  /** Offered when a signer is short of resources. The page contacts it only if the signer chooses it. */
  resourceProvider?: string;
  maxFee?: string;
  /** Present if `cyber-msig web` serves the page and relays its requests. */
  served?: {
    timeout: number;
    /** The permissions that the demo can sign for. */
    signers?: string[];
    /** The treasuries that the demo lists on its home page. */
    treasuries?: { account: string; tokens: string[] }[];
  };
}

export const SETUP_PATH = '/cyber-msig.json';
export const SIGN_PATH = '/demo/sign';
export const ANCHOR_RELAY = 'https://cb.anchor.link';

/** If the settings name no chain, the chain could be XPR. */
export const mayBeXpr = ({ chain = 'xpr' }: Setup): boolean => chain === 'xpr';
