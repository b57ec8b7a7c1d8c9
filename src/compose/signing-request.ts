// Reads the actions of a signing request (`esr:` or `proton:`). The request's callback is never called.
import type { Transaction } from '@wharfkit/antelope';
import { SigningRequest } from '@wharfkit/signing-request';
import type { SchemaSource } from '../antelope/codec/abi-book.js';
import { at, badInput, InputError } from '../antelope/errors.js';
import { findPlaceholder } from '../antelope/placeholders.js';
import { inflate } from './inflate.js';
import { checkContracts, checkPackedSize } from './limits.js';
import { bodyOf } from './transaction-reader.js';
import type { TransactionBody } from './transaction-reader.js';

function decodeRequest(uri: string): { transaction: Transaction; chainIds?: string[] } {
  try {
    const zlib = {
      deflateRaw: (data: Uint8Array) => data,
      inflateRaw: (data: Uint8Array) => inflate(data, 'raw'),
    };
    const request = SigningRequest.from(uri, { zlib });
    if (request.isIdentity()) {
      throw badInput('invalid_file', 'this request only asks to log in. It contains no actions.');
    }
    const chains = request.isMultiChain() ? request.getChainIds() : [request.getChainId()];
    return { transaction: request.getRawTransaction(), chainIds: chains?.map(String) };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : badInput('invalid_file', 'the text is damaged or cut short. Copy the whole request again.').causedBy(
          error,
        );
  }
}

export async function readSigningRequest(
  text: string,
  source: SchemaSource,
): Promise<TransactionBody & { chainIds?: string[] }> {
  const { transaction, chainIds } = at('The signing request', () => {
    // An editor or a mail program may have split the request over several lines.
    const payload = text.replace(/\s+/g, '').replace(/^[^:]*:(\/\/)?/, '');
    checkPackedSize(payload.length * 0.75);
    if (/[^\w-]/.test(payload)) {
      throw badInput(
        'invalid_file',
        'the text contains characters that cannot be part of a request. Give one request, with no other text.',
      );
    }
    return decodeRequest(`esr:${payload}`);
  });
  const { actions, expiration, delay } = bodyOf(transaction);
  checkContracts(new Set(actions.map(({ account }) => String(account))));
  const index = await findPlaceholder(actions, source);
  if (index >= 0) {
    throw badInput(
      'invalid_file',
      `Action ${index + 1} of the signing request contains a placeholder, which a wallet would replace with its own account. A proposal needs the real account.`,
      ['Ask for a signing request that names the account.'],
    );
  }
  return { actions, expiration: expiration || undefined, delay, chainIds };
}
