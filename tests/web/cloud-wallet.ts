// Simulates Cloud Wallet's two pop-up windows.
import { buffer } from 'node:stream/consumers';
import { Serializer, Transaction } from '@wharfkit/antelope';

const popUp = (level) => `<script>
  const reply = (data) => opener.postMessage(data, '*');
  const [userAccount, permission] = '${level}'.split('@');
  onmessage = async ({ data: { transaction } }) => {
    const { signatures, bytes } = await (await fetch('/sign', { method: 'POST', body: transaction })).json();
    reply({ verified: true, signatures, serializedTransaction: Uint8Array.from(bytes) });
  };
  reply(location.pathname.includes('login') ? { verified: true, userAccount, permission } : { type: 'READY' });
</script>`;

/** Answers requests to Cloud Wallet's server. It passes the actions through `edit`, and signs them with each key. */
export const cloudWallet =
  (level, chainId, keys, edit = (actions) => actions) =>
  async (request) => {
    if (request.method === 'GET') return popUp(level);
    const given = Serializer.decode({ type: Transaction, data: await buffer(request) });
    const transaction = Transaction.from({ ...given, actions: edit([...given.actions]) });
    return JSON.stringify({
      signatures: keys.map((key) => key.signDigest(transaction.signingDigest(chainId))),
      bytes: [...Serializer.encode({ object: transaction }).array],
    });
  };
