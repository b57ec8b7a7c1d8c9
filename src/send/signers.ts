import { PrivateKey, Signature } from '@wharfkit/antelope';
import type { APIProvider, Checksum256 } from '@wharfkit/antelope';
import { badInput, RefusedError } from '../antelope/errors.js';
import { parseKeys } from '../chain/answers.js';
import { Endpoint } from '../chain/endpoint.js';

/** Signs with keys that it has. */
export interface Signer {
  /** The keys that it can sign with, in the `PUB_` form. */
  publicKeys(): Promise<string[]>;
  /** Signs a transaction's digest with one of those keys. */
  sign(digest: Checksum256, publicKey: string): Promise<Signature>;
}

/**
 * Signs with private keys in memory. The keys never appear in an error, or when the signer is printed.
 * @example await client.send(actions, keySigner([process.env.KEY]));
 */
export function keySigner(privateKeys: readonly (PrivateKey | string)[]): Signer {
  const keys = new Map<string, PrivateKey>();
  for (const [i, given] of privateKeys.entries()) {
    try {
      // Convert to text first, because the object may come from a different copy of WharfKit.
      const key = PrivateKey.from(String(given).trim());
      keys.set(String(key.toPublic()), key);
    } catch {
      // The caught error is not kept as the cause, because it may quote the key.
      const subject = privateKeys.length > 1 ? `Key number ${i + 1}` : 'The key';
      throw badInput('invalid_key', `${subject} is not a valid private key.`, [
        'A private key begins with 5 or with PVT_.',
      ]);
    }
  }
  return {
    publicKeys: async () => [...keys.keys()],
    sign: async (digest, publicKey) => (keys.get(publicKey) as PrivateKey).signDigest(digest),
  };
}

/**
 * Signs with the unlocked wallets of a keosd.
 * @example await client.send(actions, keosdSigner(new FetchProvider('http://127.0.0.1:8900')));
 */
export function keosdSigner(provider: APIProvider): Signer {
  return walletSigner(provider, "the wallet's address");
}

/** @param setting What the front end calls the wallet's address. */
export function walletSigner(provider: APIProvider, setting: string): Signer {
  const wallet = new Endpoint(provider, 'The wallet', `Check ${setting}, and that keosd is running.`);
  const blameWallet = (error: unknown): never => {
    if (!(error instanceof RefusedError)) throw error;
    throw badInput('wallet_refused', `The wallet cannot sign: ${error.message}`, [
      'If the wallet is locked, unlock it with `cleos wallet unlock`.',
    ]).causedBy(error);
  };
  return {
    publicKeys: () => wallet.read('/v1/wallet/get_public_keys', undefined, parseKeys).catch(blameWallet),
    sign: (digest, publicKey) =>
      wallet
        .call('/v1/wallet/sign_digest', [String(digest), publicKey], (text: string) => Signature.from(text))
        .catch(blameWallet),
  };
}
