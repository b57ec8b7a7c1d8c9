// Connects wallets: Anchor and Cloud Wallet through WharfKit's sessions, and WebAuth through signing requests.
import { cancelable, SessionKit } from '@wharfkit/session';
import type { PromptResponse, Session, UserInterface } from '@wharfkit/session';
import { WalletPluginAnchor } from '@wharfkit/wallet-plugin-anchor';
import { WalletPluginCloudWallet } from '@wharfkit/wallet-plugin-cloudwallet';
import type { Wallet } from '../../index.js';
import { badInput, parseLevel, signingRequests, thrownText, webAuthScheme } from '../../internal.js';
import type { SigningRequestWallet } from '../../internal.js';
import { nodeAddress } from '../core/connection.js';
import type { Identity } from '../core/signing.js';
import { remember, remembered } from '../core/storage.js';
import { ANCHOR_RELAY, SIGN_PATH } from '../setup.js';
import type { Setup } from '../setup.js';
import { requestWallet } from './request-wallet.js';
import type { Prompt } from './prompt.js';

/** Replaces WharfKit's own interface, which loads logos from other sites and so breaks our content security policy. */
function userInterface(show: (prompt: Prompt) => void): UserInterface {
  const nothing = async () => {};
  const unused = () => Promise.reject(new Error('This wallet needs a step that this page does not support.'));
  const translate = (key: string, options?: { default?: string }) => options?.default ?? key;
  return {
    ...{
      onError: nothing,
      onLogin: nothing,
      onLoginComplete: nothing,
      onTransact: nothing,
      onTransactComplete: nothing,
    },
    ...{
      onSign: nothing,
      onSignComplete: nothing,
      onBroadcast: nothing,
      onBroadcastComplete: nothing,
      onAccountCreateComplete: nothing,
    },
    login: unused,
    onAccountCreate: unused,
    status: () => {},
    addTranslations: () => {},
    translate,
    getTranslate: () => translate,
    prompt(args) {
      const pending = cancelable(new Promise<PromptResponse>(() => {}));
      show({ ...args, cancel: () => pending.cancel('You closed the request.') });
      return pending;
    },
  };
}

export class Sessions {
  private readonly kit: SessionKit;
  private readonly hasCloudWallet: boolean;
  private readonly relay: string;
  /** The storage key for a WebAuth user's permission. WebAuth has no session to keep it in. */
  private readonly webAuthKey: string;

  constructor(
    setup: Setup,
    private readonly chainId: string,
    private readonly show: (prompt: Prompt) => void,
  ) {
    this.relay = (setup.anchorRelay ?? ANCHOR_RELAY).replace(/\/+$/, '');
    this.webAuthKey = `cyber.msig webauth ${chainId}`;
    const cloud = new WalletPluginCloudWallet(
      setup.cloudWallet ? { url: setup.cloudWallet, supportedChains: [chainId] } : undefined,
    );
    this.hasCloudWallet = Boolean(cloud.config.supportedChains?.includes(chainId));
    this.kit = new SessionKit(
      {
        appName: 'cyber.msig',
        chains: [{ id: chainId, url: nodeAddress(setup) }],
        ui: userInterface(show),
        walletPlugins: [new WalletPluginAnchor({ buoyUrl: this.relay }), cloud],
      },
      // A URL must not be able to connect a wallet session.
      { acceptUrlSession: false },
    );
  }

  async login(walletPlugin: 'anchor' | 'cloudwallet'): Promise<Identity> {
    if (walletPlugin === 'cloudwallet' && !this.hasCloudWallet) {
      throw badInput('not_supported', 'Cloud Wallet works only on WAX.', ['Choose a different wallet.']);
    }
    const { session } = await this.kit.login({ walletPlugin }).catch((error: unknown) => {
      throw badInput('wallet_refused', `The wallet did not connect: ${thrownText(error)}`, [
        'Try again, or choose a different wallet.',
      ]).causedBy(error);
    });
    remember(this.webAuthKey, '');
    return this.identityOf(session);
  }

  /** WebAuth is not contacted until there is something to sign, so nothing proves yet that the user controls `level`. */
  webAuth(level: string): Identity {
    webAuthScheme(this.chainId);
    remember(this.webAuthKey, level);
    const leave = async () => void remember(this.webAuthKey, '');
    return { level, title: 'WebAuth', wallet: this.requestWallet('webauth', level), leave };
  }

  requestWallet(kind: SigningRequestWallet, level: string): Wallet {
    return requestWallet(kind, level, { chainId: this.chainId, relay: this.relay, show: this.show });
  }

  /** Restores the identity that was last connected on this chain, if there is one. */
  async restore(): Promise<Identity | undefined> {
    const level = remembered(this.webAuthKey);
    if (level) return this.webAuth(parseLevel(level));
    const session = await this.kit.restore({ chain: this.chainId }).catch(() => undefined);
    return session && this.identityOf(session);
  }

  private identityOf(session: Session): Identity {
    const sign: Wallet['sign'] = async (transaction) => {
      // A provider that pays for CPU has to add an action. The library checks what comes back.
      const { resolved, signatures } = await session.transact(
        { transaction },
        { broadcast: false, allowModify: true },
      );
      if (!resolved) throw new Error('The wallet returned no transaction.');
      const { cosignaturesIn } = await signingRequests();
      return {
        transaction: resolved.transaction,
        signatures: [...signatures, ...cosignaturesIn(resolved.request)],
      };
    };
    return {
      level: parseLevel(String(session.permissionLevel)),
      title: session.walletPlugin.metadata.name ?? 'a wallet',
      wallet: { sign },
      kind: session.walletPlugin.id,
      leave: () => this.kit.logout(session),
    };
  }
}

export const elsewhereIdentity = (level: string): Identity => ({ level, title: 'another wallet' });

/** In the demo, the command that serves the page signs the transactions. */
export function demoIdentity(level: string): Identity {
  const sign: Wallet['sign'] = async (transaction) => {
    const response = await fetch(SIGN_PATH, { method: 'POST', body: JSON.stringify(transaction) });
    return { transaction, signatures: await response.json() };
  };
  return { level, title: 'the demo', wallet: { sign } };
}
