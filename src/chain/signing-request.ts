import type { Action } from '@wharfkit/antelope';
import { SigningRequest } from '@wharfkit/signing-request';
import { deflateRaw, inflateRaw } from 'pako';

/** An `esr:` link that asks a wallet such as Anchor to sign the actions and send them. */
export function signingRequest(chainId: string, actions: readonly Action[]): string {
  return SigningRequest.createSync(
    { chainId, actions: [...actions] },
    { zlib: { deflateRaw, inflateRaw } },
  ).encode();
}
