import { Session } from '@wharfkit/session';
import { WalletPluginPrivateKey } from '@wharfkit/wallet-plugin-privatekey';
import { call } from '../../harness/chain.js';

/** A real WharfKit session that signs with the chain's key. */
export async function sessionFor(chain, url, permissionLevel) {
  const { chain_id: id } = await call(chain.provider, 'get_info');
  return new Session({
    chain: { id, url },
    permissionLevel,
    walletPlugin: new WalletPluginPrivateKey(chain.key),
  });
}
