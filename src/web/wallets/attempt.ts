// Takes one transaction from the click to its block. A wallet is asked a second time only if the signer chooses that.
import type { Action } from '@wharfkit/antelope';
import { RefusedError } from '../../index.js';
import type {
  Fee,
  MsigClient,
  MsigError,
  Purchase,
  ResourceCheck,
  SendReceipt,
  Wallet,
  WalletOptions,
} from '../../index.js';
import { anchorWarning, isAboutResources, refused } from '../../internal.js';
import type { SigningRequestWallet } from '../../internal.js';
import { resourceProviderOf } from '../core/connection.js';
import type { Identity, Prepared, TransactionPlan } from '../core/signing.js';
import type { Setup } from '../setup.js';

/** Who pays for the resources that the signer is missing. */
export type Payment =
  | { by: 'wallet' | 'provider' }
  | { by: 'payer'; payer: string; wallet: SigningRequestWallet }
  | { by: 'purchase'; purchase: Purchase };

export type Requests = Partial<Record<SigningRequestWallet, string | MsigError>>;

type Step =
  | { name: 'checking' | 'provider' | 'sending' }
  | { name: 'signing'; payer?: string }
  | { name: 'blocked'; warning: string; answer(continues: true): void }
  | {
      name: 'short';
      actions: Action[];
      resources: ResourceCheck;
      refusal?: RefusedError;
      answer(payment: Payment): void;
    }
  | { name: 'fee'; fee: Fee; answer(accepts: boolean): void }
  | { name: 'sent'; receipt: SendReceipt }
  | { name: 'elsewhere'; actions: Action[]; requests: Requests; resources: ResourceCheck; before: string }
  | { name: 'failed'; error: unknown };

/** A purchase of resources, which is a separate transaction. */
export interface PurchaseProgress {
  purchase: Purchase;
  /** Undefined until it has been sent. */
  receipt?: SendReceipt;
}

export type Stage = Step & { notes: string[]; done?: string; purchases: PurchaseProgress[] };

export interface AttemptContext {
  client: MsigClient;
  setup: Setup;
  identity: Identity;
  walletFor(kind: SigningRequestWallet, level: string): Promise<Wallet>;
  show(stage: Stage): void;
  /** Aborted when the signer closes the dialog. A signature that arrives later is not sent. */
  closed: AbortSignal;
}

/** After such an error nothing has changed on the chain, and a different way to pay may still work. */
const isAboutPayment = (error: unknown): error is RefusedError =>
  error instanceof RefusedError &&
  (isAboutResources(error) || /^(provider_|fee_|answered_no)/.test(error.code));

const LANDING_PAUSE_MS = 2000;

export class Attempt {
  private prepared: Prepared | undefined;
  private purchases: PurchaseProgress[] = [];
  private readonly closing: Promise<undefined>;

  constructor(
    private readonly context: AttemptContext,
    private readonly plan: TransactionPlan,
  ) {
    this.closing = new Promise((resolve) =>
      context.closed.addEventListener('abort', () => resolve(undefined)),
    );
  }

  /** Returns the last stage without showing it. */
  async run(): Promise<Stage> {
    const { wallet } = this.context.identity;
    try {
      return this.staged(
        wallet ? { name: 'sent', receipt: await this.sendFrom(wallet) } : await this.elsewhere(),
      );
    } catch (error) {
      return this.staged({ name: 'failed', error }, false);
    }
  }

  /** Waits until the chain shows a change for actions that are signed elsewhere. False if the dialog is closed first. */
  async hasLanded({ actions, before }: Extract<Step, { name: 'elsewhere' }>): Promise<boolean> {
    const { client, closed } = this.context;
    while (!closed.aborted) {
      await Promise.race([this.closing, new Promise((resolve) => setTimeout(resolve, LANDING_PAUSE_MS))]);
      if ((await client.affectedState(actions).catch(() => before)) !== before) return true;
    }
    return false;
  }

  private staged(step: Step, withPrepared = true): Stage {
    const { notes = [], done } = (withPrepared && this.prepared) || {};
    return { ...step, notes, done, purchases: this.purchases };
  }

  private advance(step: Step): void {
    if (this.context.closed.aborted) {
      throw refused('answered_no', 'You closed the request.', [`"${this.plan.title}" was not sent.`]);
    }
    this.context.show(this.staged(step));
  }

  /** Shows a question, and waits for its answer or for the dialog to close. */
  private async ask<T>(question: (answer: (value: T) => void) => Step): Promise<T> {
    const answer = await Promise.race([
      new Promise<T>((resolve) => this.advance(question(resolve))),
      this.closing,
    ]);
    this.advance({ name: 'checking' });
    return answer as T;
  }

  private async prepare(): Promise<Action[]> {
    this.advance({ name: 'checking' });
    const result = await this.plan.prepare();
    this.prepared = Array.isArray(result) ? { actions: result, notes: [] } : result;
    return this.prepared.actions;
  }

  private async elsewhere(): Promise<Step> {
    const { client, setup } = this.context;
    const actions = await this.prepare();
    const handover = await client.handover(actions);
    const requestFor = (wallet: SigningRequestWallet) =>
      handover
        .signingRequest(wallet)
        .catch((error: MsigError) => (error.code === 'not_supported' ? error : Promise.reject(error)));
    const [before, resources, anchor, webauth] = await Promise.all([
      client.affectedState(actions),
      handover.resources(),
      requestFor('anchor'),
      setup.chain === 'xpr' ? requestFor('webauth') : undefined,
    ]);
    return {
      name: 'elsewhere',
      actions,
      requests: { ...(webauth && { webauth }), anchor },
      resources,
      before,
    };
  }

  private async sendFrom(wallet: Wallet): Promise<SendReceipt> {
    const { client, identity } = this.context;
    let actions = await this.prepare();
    const warning = identity.kind === 'anchor' && anchorWarning(actions);
    if (warning) {
      await this.ask<true>((answer) => ({ name: 'blocked', warning, answer }));
      actions = await this.prepare();
    }
    for (let refusal: RefusedError | undefined; ;) {
      const resources = await client.checkResources(actions);
      let payment: Payment | undefined;
      if (resources.shortages.length > 0 || refusal) {
        payment = await this.ask<Payment>((answer) => ({
          name: 'short',
          actions,
          resources,
          refusal,
          answer,
        }));
      }
      refusal = undefined;
      try {
        if (payment?.by === 'purchase') await this.buy(payment.purchase, wallet);
        // The question may have been open for a long time, and the proposal may have changed meanwhile.
        if (payment) actions = await this.prepare();
        if (payment?.by !== 'purchase') return await this.send(actions, wallet, payment);
      } catch (error) {
        if (!isAboutPayment(error) || this.context.closed.aborted) throw error;
        refusal = error;
        this.purchases = this.purchases.filter(({ receipt }) => receipt);
      }
    }
  }

  private async buy(purchase: Purchase, wallet: Wallet): Promise<void> {
    const earlier = this.purchases;
    this.purchases = [...earlier, { purchase }];
    this.purchases = [...earlier, { purchase, receipt: await this.send(purchase.actions, wallet) }];
  }

  private async acceptsFee(fee: Fee): Promise<boolean> {
    const accepts = await this.ask<boolean>((answer) => ({ name: 'fee', fee, answer }));
    if (accepts) await this.prepare();
    return accepts;
  }

  private async send(actions: Action[], wallet: Wallet, payment?: Payment): Promise<SendReceipt> {
    const { client, setup, walletFor } = this.context;
    const shown = (signer: Wallet, payer?: string): Wallet => ({
      sign: async (transaction) => {
        this.advance({ name: 'signing', payer });
        // A wallet may never answer. If the dialog is closed first, `advance` throws.
        const signed = await Promise.race([signer.sign(transaction), this.closing]);
        this.advance({ name: 'checking' });
        return signed as NonNullable<typeof signed>;
      },
    });
    const options: WalletOptions = {
      maxFee: setup.maxFee,
      onFee: (fee) => this.acceptsFee(fee),
      beforeSend: () => this.advance({ name: 'sending' }),
    };
    if (payment?.by === 'payer') {
      options.payer = payment.payer;
      options.payerWallet = shown(await walletFor(payment.wallet, payment.payer), payment.payer);
    }
    if (payment?.by === 'provider') {
      options.resourceProvider = resourceProviderOf(setup);
      this.advance({ name: 'provider' });
    }
    return client.sendThrough(actions, shown(wallet), options);
  }
}
