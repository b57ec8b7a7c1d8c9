// Simulates the Anchor and WebAuth wallets, and the relay through which the page reaches them.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { APIClient, PrivateKey, Serializer, Signature, Transaction } from '@wharfkit/antelope';
import { SealedMessage, unsealMessage } from '@wharfkit/sealed-messages';
import { SigningRequest } from '@wharfkit/signing-request';
import { WebSocketServer } from 'ws';
import { ProtonRequest } from '../support/proton.js';

export async function startAnchor(chain) {
  const api = new APIClient({ provider: chain.provider });
  const options = {
    zlib: { deflateRaw: deflateRawSync, inflateRaw: inflateRawSync },
    abiProvider: { getAbi: async (name) => (await api.v1.chain.get_abi(String(name))).abi },
  };
  const channelKey = PrivateKey.generate('K1');
  const listeners = new Map();

  async function callBack(request, payload) {
    const { pathname } = new URL(request.data.callback);
    while (!listeners.has(pathname)) await once(sockets, 'connection');
    listeners.get(pathname).send(JSON.stringify(payload));
  }

  async function signed(request, signer, keys) {
    const resolved = request.resolve(await request.fetchAbis(), signer);
    return resolved.getCallback(keys.map((key) => key.signDigest(resolved.signingDigest))).payload;
  }

  const anchor = {
    url: '',
    signer: undefined,
    /** The transactions that it was asked to sign. */
    asked: [],
    /** Returns the actions to sign instead, or undefined to refuse. */
    edit: (actions) => actions,
    keys: [chain.key],
    /** A provider's key. Its signature goes into the returned request, under `cosig`. */
    cosigner: undefined,
    /** If true, it returns the original request whatever it signed, as Anchor's desktop app does. */
    isDesktop: false,
    /** Signs a link from a QR code. A `proton:` link is read and answered by the library of WebAuth's makers. */
    async scan(link, level, key) {
      const [actor, permission] = level.split('@');
      const request = link.startsWith('esr:')
        ? SigningRequest.from(link, options)
        : ProtonRequest.from(link, { ...options, scheme: 'proton' });
      if (request.shouldBroadcast()) throw new Error('The page must send the transaction itself.');
      const resolved = request.resolve(await request.fetchAbis(), { actor, permission });
      await callBack(
        request,
        resolved.getCallback([String(key.signDigest(String(resolved.signingDigest)))]).payload,
      );
    },
    async login(link, level) {
      const request = SigningRequest.from(link, options);
      const [actor, permission] = level.split('@');
      anchor.signer = { actor, permission };
      const channel = {
        link_ch: `${anchor.url}/wallet`,
        link_key: String(channelKey.toPublic()),
        link_name: 'a phone',
      };
      await callBack(request, { ...(await signed(request, anchor.signer, [chain.key])), ...channel });
    },
    stop() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };

  async function receive(data) {
    const { from, nonce, ciphertext } = Serializer.decode({ type: SealedMessage, data });
    const request = SigningRequest.from(unsealMessage(ciphertext, channelKey, from, nonce), options);
    const given = request.getRawTransaction();
    anchor.asked.push(given);
    const actions = await anchor.edit([...given.actions]);
    if (!actions) return callBack(request, { rejected: 'No.' });
    const transaction = Transaction.from({ ...given, actions });
    const own = SigningRequest.createSync(
      { transaction, chainId: request.getChainId(), callback: request.data.callback },
      options,
    );
    const cosignature = anchor.cosigner?.signDigest(transaction.signingDigest(request.getChainId()));
    if (cosignature) own.setInfoKey('cosig', [cosignature], { type: Signature, array: true });
    const payload = await signed(own, anchor.signer, anchor.keys);
    const unchanged = anchor.isDesktop && { req: request.encode(), tx: String(given.id) };
    await callBack(request, { ...payload, ...unchanged });
  }

  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    response
      .writeHead(200, { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' })
      .end();
    if (request.method === 'POST') await receive(body);
  });
  const sockets = new WebSocketServer({ server }).on('connection', (socket, { url }) =>
    listeners.set(url.split('?')[0], socket),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  anchor.url = `http://127.0.0.1:${server.address().port}`;
  return anchor;
}
