import type { Action } from '@wharfkit/antelope';
import { SigningRequest } from '@wharfkit/signing-request';
import { deflateRaw, inflateRaw } from 'pako';
import { badInput } from '../antelope/errors.js';
import { findPlaceholder } from '../antelope/placeholders.js';
import { count } from '../antelope/text.js';
import type { ChainView } from '../chain/view.js';

// In bytes, at the largest size and the least error correction.
const QR_CAPACITY = 2953;

export async function refusePlaceholders(view: ChainView, actions: readonly Action[]): Promise<void> {
  const index = await findPlaceholder(actions, view.schema);
  if (index < 0) return;
  const message = `Action ${index + 1} holds a name that a signing request takes for a placeholder, so a wallet would sign something else.`;
  throw badInput('not_supported', message, ['Sign it in another way.']);
}

/** An `esr:` link that asks a wallet such as Anchor to sign the actions and send them. */
export async function signingRequest(view: ChainView, actions: readonly Action[]): Promise<string> {
  await refusePlaceholders(view, actions);
  const { chainId } = await view.info();
  const link = SigningRequest.createSync(
    { chainId, actions: [...actions] },
    { zlib: { deflateRaw, inflateRaw } },
  ).encode();
  if (link.length > QR_CAPACITY) {
    const text = `The signing request has ${count(link.length, 'character')}, too long for a QR code, which holds 2,953. Open it as a link on the wallet's own device, or sign in another way.`;
    view.link.warn?.({ code: 'too_long_for_qr', text });
  }
  return link;
}
