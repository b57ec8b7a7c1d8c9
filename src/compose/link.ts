// Reads the actions of an `esr:` link. Its callback is never called.
import type { Transaction } from '@wharfkit/antelope';
import { SigningRequest } from '@wharfkit/signing-request';
import type { SchemaSource } from '../antelope/codec/abi-book.js';
import { at, badInput, InputError } from '../antelope/errors.js';
import { findPlaceholder } from '../antelope/placeholders.js';
import { inflate } from './inflate.js';
import { checkContracts, checkPackedSize } from './limits.js';
import { intentOf } from './transaction-reader.js';
import type { Intent } from './transaction-reader.js';

function open(link: string): { transaction: Transaction; chainIds?: string[] } {
  try {
    const zlib = {
      deflateRaw: (data: Uint8Array) => data,
      inflateRaw: (data: Uint8Array) => inflate(data, 'raw'),
    };
    const request = SigningRequest.from(link, { zlib });
    if (request.isIdentity()) throw badInput('invalid_file', 'it asks to log in, and holds no actions.');
    const chains = request.isMultiChain() ? request.getChainIds() : [request.getChainId()];
    return { transaction: request.getRawTransaction(), chainIds: chains?.map(String) };
  } catch (error) {
    throw error instanceof InputError ? error : badInput('invalid_file', 'it is damaged or cut short.');
  }
}

export async function readLink(
  text: string,
  source: SchemaSource,
): Promise<Intent & { chainIds?: string[] }> {
  const { transaction, chainIds } = at('The signing request', () => {
    // An editor or a mail program may have wrapped it.
    const payload = text.replace(/\s+/g, '').replace(/^[^:]*:(\/\/)?/, '');
    checkPackedSize(payload.length * 0.75);
    if (/[^\w-]/.test(payload)) throw badInput('invalid_file', 'it holds more than one link would.');
    return open(`esr:${payload}`);
  });
  const { actions, expiration, delay } = intentOf(transaction);
  checkContracts(new Set(actions.map(({ account }) => String(account))));
  const index = await findPlaceholder(actions, source);
  if (index >= 0) {
    throw badInput(
      'invalid_file',
      `Action ${index + 1} of the signing request has a placeholder, for a wallet to fill in with its signer.`,
      ['Ask for a request that names the account.'],
    );
  }
  return { actions, expiration: expiration || undefined, delay, chainIds };
}
