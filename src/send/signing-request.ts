// Builds signing request links (`esr:` and `proton:`), and reads a wallet's answer to one.
import { Signature, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { ChainIdVariant, SigningRequest } from '@wharfkit/signing-request';
import type { SigningRequestCreateArguments } from '@wharfkit/signing-request';
import { deflateRaw, inflateRaw } from 'pako';
import { badInput } from '../antelope/errors.js';
import { findPlaceholder } from '../antelope/placeholders.js';
import { count } from '../antelope/text.js';
import { chainTitle, webAuthScheme } from '../chain/known-chains.js';
import type { ChainView } from '../chain/view.js';
import type { MsigContext } from '../msig/context.js';
import { anchorWarning } from './anchor.js';
import type { Signed } from './signatures.js';

/** The wallet that a signing request is for. Anchor opens `esr:`. WebAuth reads the same format under its own scheme. */
export type SigningRequestWallet = 'anchor' | 'webauth';

const ZLIB = { deflateRaw, inflateRaw };

// In bytes, for the largest QR code with the least error correction.
const QR_CAPACITY = 2953;

export async function refusePlaceholders(view: ChainView, actions: readonly Action[]): Promise<void> {
  const index = await findPlaceholder(actions, view.schema);
  if (index < 0) return;
  const message = `Action ${index + 1} contains a name that signing requests treat as a placeholder. A wallet would replace the name, and sign a different action.`;
  throw badInput('not_supported', message, [
    'Sign with a private key or keosd instead, without a resource provider.',
  ]);
}

export function encodeSigningRequest(
  chainId: string,
  content: SigningRequestCreateArguments,
  wallet: SigningRequestWallet = 'anchor',
): string {
  const request = SigningRequest.createSync({ ...content, chainId }, { zlib: ZLIB });
  if (wallet !== 'webauth') return request.encode();
  // WebAuth's own library always writes the chain's id in full, and no slashes.
  request.data.chain_id = ChainIdVariant.from(['chain_id', chainId]);
  return request.encode(true, false, webAuthScheme(chainId));
}

/** A signing request link that asks the wallet to sign the actions and send them. */
export async function signingRequest(
  { view, wording }: MsigContext,
  actions: readonly Action[],
  wallet?: SigningRequestWallet,
): Promise<string> {
  await refusePlaceholders(view, actions);
  const { chainId } = await view.info();
  const request = encodeSigningRequest(chainId, { actions: [...actions] }, wallet);
  const { warn } = view.connection;
  if (request.length > QR_CAPACITY) {
    const text = `The signing request has ${count(request.length, 'character')}, which is too long for a QR code (at most 2,953). Open the link on the device that has the wallet, or sign in a different way.`;
    warn?.({ code: 'too_long_for_qr', text });
  }
  if (wallet === 'webauth') return request;
  const blocked = anchorWarning(actions);
  if (blocked) warn?.({ code: 'blocked_by_anchor', text: blocked });
  if (chainTitle(chainId) === 'xpr') {
    warn?.({
      code: 'not_for_webauth',
      text: `Anchor can open this signing request, but WebAuth cannot. For WebAuth, use ${wording.webAuth} instead.`,
    });
  }
  return request;
}

/** A wallet that adds a resource provider's action returns the provider's signatures inside the request. */
export function cosignaturesIn(request: SigningRequest): Signature[] {
  return request.getInfoKey('cosig', { type: Signature, array: true }) ?? [];
}

/** Reads what a wallet posts to a request's callback. */
export function parseWalletCallback(payload: Record<string, string>): Signed {
  if (!payload.req) throw new Error(payload.rejected ?? 'The request was cancelled.');
  const request = SigningRequest.from(payload.req.replace(/^[^:]*:/, 'esr:'), { zlib: ZLIB });
  const header = {
    expiration: String(payload.ex),
    ref_block_num: Number(payload.rbn),
    ref_block_prefix: Number(payload.rid),
  };
  const own = Object.entries(payload).filter(([field]) => /^sig\d*$/.test(field));
  return {
    transaction: Transaction.from({ ...request.getRawTransaction(), ...header }),
    signatures: [...own.map(([, text]) => Signature.from(text)), ...cosignaturesIn(request)],
  };
}
