import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { APIProvider } from '@wharfkit/antelope';
import { keySigner } from '../index.js';
import type { Signer } from '../index.js';
import { at, badInput, decodeText, HttpProvider, responseOf, walletSigner } from '../internal.js';
import { readInput } from './files.js';

export interface KeyOptions {
  keyFile?: string;
  walletUrl?: string;
  /** In milliseconds. */
  timeout: number;
}

/** Reads keys separated by spaces, commas or lines, with `#` comments. Also accepts the output of `cleos create key`. */
function signerFrom(source: string): Signer {
  const bare = source.replace(/#.*|^\s*Public key:.*|^\s*Private key:/gim, '');
  const keys = bare.split(/[\s,]+/).filter(Boolean);
  if (keys.length === 0) throw badInput('no_key', 'No private key was found.');
  return keySigner(keys);
}

/** keosd listens on a Unix socket unless it is told otherwise. */
function socketProvider(socketPath: string, timeout: number): APIProvider {
  return {
    call: ({ path, params }) =>
      new Promise((resolve, reject) => {
        request(
          { socketPath, path, method: 'POST', agent: false, signal: AbortSignal.timeout(timeout) },
          (response) => {
            text(response).then((body) => resolve(responseOf(response.statusCode ?? 0, body)), reject);
          },
        )
          .on('error', reject)
          .end(JSON.stringify(params));
      }),
  };
}

export async function loadSigner({ keyFile, walletUrl, timeout }: KeyOptions): Promise<Signer> {
  if (keyFile !== undefined) {
    const file = await readInput(keyFile);
    return at('--key-file', () => signerFrom(decodeText(file)));
  }
  if (walletUrl !== undefined) {
    const socket = /^unix:\/\/(.+)/.exec(walletUrl)?.[1];
    return walletSigner(
      socket
        ? socketProvider(socket, timeout)
        : at('--wallet-url', () => new HttpProvider(walletUrl, timeout)),
      '--wallet-url',
    );
  }
  const fromEnvironment = process.env.CYBER_MSIG_KEY;
  if (fromEnvironment) return at('CYBER_MSIG_KEY', () => signerFrom(fromEnvironment));
  throw badInput('no_key', 'There is no key to sign with.', [
    'Set CYBER_MSIG_KEY to your private key, or give --key-file or --wallet-url.',
    'To sign somewhere else, give --unsigned, --esr or --webauth.',
  ]);
}
