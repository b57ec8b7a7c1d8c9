// Asks a resource provider to pay for a transaction, in the protocol of WharfKit's resource provider plugin.
import { Signature, Transaction } from '@wharfkit/antelope';
import type { APIProvider, APIResponse } from '@wharfkit/antelope';
import { splitLevel } from '../../antelope/authority/permissions.js';
import type { Level } from '../../antelope/authority/permissions.js';
import { refused } from '../../antelope/errors.js';
import type { RefusedError } from '../../antelope/errors.js';
import { excerpt } from '../../antelope/text.js';
import { PROVIDER_PATH } from '../../chain/http.js';
import type { Signed } from '../signatures.js';
import { encodeSigningRequest } from '../signing-request.js';

const MAX_SIGNATURES = 10;

/**
 * Returns the provider's signed version of the transaction, or its reason for making no offer. A provider answers HTTP
 * 200 if it pays for free, and 402 if it charges. The fee that it states is ignored, because only the actions count.
 */
export async function askProvider(
  provider: APIProvider,
  chainId: string,
  transaction: Transaction,
  signer: Level,
): Promise<Signed | RefusedError> {
  const noOffer = (words: string) => refused('provider_refused', `The resource provider ${words}`);
  const params = { request: encodeSigningRequest(chainId, { transaction }), signer: splitLevel(signer) };
  let response: APIResponse;
  try {
    response = await provider.call({ path: PROVIDER_PATH, params, method: 'POST' });
  } catch (error) {
    return noOffer('could not be reached, or did not answer in time.').causedBy(error);
  }
  const { status, json } = response;
  if (![200, 402].includes(status)) {
    const reason = typeof json?.message === 'string' ? `, and said: ${excerpt(json.message, 200)}` : '.';
    return noOffer(`did not offer to pay. It answered with HTTP ${status}${reason}`);
  }
  try {
    const {
      request: [kind, offered],
      signatures,
    } = json.data;
    if (kind !== 'transaction' || !(signatures.length > 0 && signatures.length <= MAX_SIGNATURES)) {
      throw new RangeError('not a signed transaction');
    }
    return {
      transaction: Transaction.from(offered),
      signatures: signatures.map((each: unknown) => Signature.from(String(each))),
    };
  } catch (error) {
    return noOffer("gave an answer that is not a signed transaction. Check the provider's address.").causedBy(
      error,
    );
  }
}
