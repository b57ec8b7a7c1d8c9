// A wallet with no session. Each transaction is a link and a QR code, and the signature comes back through the relay.
import { receive } from '@greymass/buoy';
import { Bytes } from '@wharfkit/antelope';
import type { Wallet } from '../../index.js';
import { formatTime, signingRequests } from '../../internal.js';
import type { LinkWallet } from '../../internal.js';
import type { Prompt } from './prompt.js';

export const WALLET_NAMES: Record<LinkWallet, string> = { anchor: 'Anchor', webauth: 'WebAuth' };

export function linkWallet(
  kind: LinkWallet,
  level: string,
  { chainId, relay, show }: { chainId: string; relay: string; show(prompt: Prompt): void },
): Wallet {
  const name = WALLET_NAMES[kind];
  return {
    async sign(transaction) {
      const { requestLink, signedIn } = await signingRequests();
      const channel = Bytes.random(16).hexString;
      const callback = { url: `${relay}/${channel}`, background: true };
      const link = requestLink(chainId, { transaction, broadcast: false, callback }, kind);
      const waiting: { cancel?(): void } = {};
      // As long as the transaction lives. This machine's clock may differ from the chain's.
      const answer = receive({ service: relay, channel, timeout: 600_000 }, waiting);
      show({
        title: name,
        body: `Sign as ${level} in ${name} before ${formatTime(transaction.expiration.toMilliseconds())}. Scan the code, or open the link on the device that has the wallet. Keep this page open, because it sends the transaction.`,
        elements: [
          { type: 'qr', data: link },
          { type: 'link', label: `Open ${name}`, data: { href: link } },
          { type: 'textarea', label: 'the signing request', data: link },
        ],
        cancel: () => waiting.cancel?.(),
      });
      return signedIn(JSON.parse(await answer));
    },
  };
}
