// Anchor and Cloud Wallet, through WharfKit's sessions.
import { cancelable, SessionKit } from '@wharfkit/session';
import type { PromptArgs, PromptResponse, Session, UserInterface } from '@wharfkit/session';
import { WalletPluginAnchor } from '@wharfkit/wallet-plugin-anchor';
import { WalletPluginCloudWallet } from '@wharfkit/wallet-plugin-cloudwallet';
import type { Wallet } from '../../index.js';
import { badInput, parseLevel } from '../../internal.js';
import { nodeAddress } from '../connection.js';
import { ANCHOR_RELAY, SIGN_PATH } from '../setup.js';
import type { Setup } from '../setup.js';

/** Who signs. Without a wallet, the page only shows what to sign elsewhere. */
export interface Identity {
  level: string;
  title: string;
  wallet?: Wallet;
  leave?(): Promise<void>;
}

/** What a wallet's plugin wants shown. */
export interface Prompt extends PromptArgs {
  cancel(): void;
}

/** WharfKit's own interface loads logos from elsewhere, and breaks under our policy. */
function userInterface(show: (prompt: Prompt) => void): UserInterface {
  const nothing = async () => {};
  const unused = () => Promise.reject(new Error('This wallet needs a step that the page does not have.'));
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

  constructor(
    setup: Setup,
    private readonly chainId: string,
    show: (prompt: Prompt) => void,
  ) {
    const cloud = new WalletPluginCloudWallet(
      setup.cloudWallet ? { url: setup.cloudWallet, supportedChains: [chainId] } : undefined,
    );
    this.hasCloudWallet = Boolean(cloud.config.supportedChains?.includes(chainId));
    this.kit = new SessionKit(
      {
        appName: 'cyber.msig',
        chains: [{ id: chainId, url: nodeAddress(setup) }],
        ui: userInterface(show),
        walletPlugins: [new WalletPluginAnchor({ buoyUrl: setup.anchorRelay ?? ANCHOR_RELAY }), cloud],
      },
      // A link must not be able to bring a session with it.
      { acceptUrlSession: false },
    );
  }

  async login(walletPlugin: 'anchor' | 'cloudwallet'): Promise<Identity> {
    if (walletPlugin === 'cloudwallet' && !this.hasCloudWallet) {
      throw badInput('not_supported', 'Cloud Wallet serves only WAX.', ['Choose another wallet.']);
    }
    const { session } = await this.kit.login({ walletPlugin }).catch((error: unknown) => {
      throw badInput(
        'wallet_refused',
        `The wallet did not connect: ${String(error).replace(/^(Error: )+/, '')}`,
        ['Try again, or choose another wallet.'],
      );
    });
    return this.identityOf(session);
  }

  /** The one that was connected last on this chain, if any. */
  async restore(): Promise<Identity | undefined> {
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
      if (!resolved) throw new Error('It gave back no transaction.');
      return { transaction: resolved.transaction, signatures };
    };
    return {
      level: parseLevel(String(session.permissionLevel)),
      title: session.walletPlugin.metadata.name ?? 'a wallet',
      wallet: { sign },
      leave: () => this.kit.logout(session),
    };
  }
}

/** The command that serves the demo signs. */
export function demoIdentity(level: string): Identity {
  const sign: Wallet['sign'] = async (transaction) => {
    const response = await fetch(SIGN_PATH, { method: 'POST', body: JSON.stringify(transaction) });
    return { transaction, signatures: await response.json() };
  };
  return { level, title: 'the demo', wallet: { sign } };
}
