// A wallet with no session. Each transaction is shown as a signing request, and the signature returns through the relay.
import { receive } from '@greymass/buoy';
import { Bytes } from '@wharfkit/antelope';
import type { Wallet } from '../../index.js';
import { formatTime, signingRequests } from '../../internal.js';
import type { SigningRequestWallet } from '../../internal.js';
import type { Prompt } from './prompt.js';

export const WALLET_NAMES: Record<SigningRequestWallet, string> = { anchor: 'Anchor', webauth: 'WebAuth' };

export function requestWallet(
  kind: SigningRequestWallet,
  level: string,
  { chainId, relay, show }: { chainId: string; relay: string; show(prompt: Prompt): void },
): Wallet {
  const name = WALLET_NAMES[kind];
  return {
    async sign(transaction) {
      const { encodeSigningRequest, parseWalletCallback } = await signingRequests();
      const channel = Bytes.random(16).hexString;
      const callback = { url: `${relay}/${channel}`, background: true };
      const link = encodeSigningRequest(chainId, { transaction, broadcast: false, callback }, kind);
      const waiting: { cancel?(): void } = {};
      // The time-out is the transaction's lifetime.
      // Its expiration is not used, because this machine's clock may be wrong.
      const answer = receive({ service: relay, channel, timeout: 600_000 }, waiting);
      show({
        title: name,
        body: `Sign as ${level} in ${name} before ${formatTime(transaction.expiration.toMilliseconds())}. Scan the QR code, or open the link on the device that has the wallet. Keep this page open, because the page sends the transaction after you sign.`,
        elements: [
          { type: 'qr', data: link },
          { type: 'link', label: `Open ${name}`, data: { href: link } },
          { type: 'textarea', label: 'the signing request', data: link },
        ],
        cancel: () => waiting.cancel?.(),
      });
      return parseWalletCallback(JSON.parse(await answer));
    },
  };
}
