// Collects signatures from a wallet, and from a resource provider or a payer. Each of them may change the transaction.
import { Serializer, Signature, Transaction } from '@wharfkit/antelope';
import type { Action, APIProvider } from '@wharfkit/antelope';
import { withoutAbi } from '../antelope/action.js';
import { declaredLevels } from '../antelope/authority/check.js';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import type { Level } from '../antelope/authority/permissions.js';
import { at, badInput, MsigError, refused, RefusedError, thrownText } from '../antelope/errors.js';
import { listed } from '../antelope/text.js';
import type { Wait } from '../chain/confirm.js';
import { authorityCheck } from '../chain/directory.js';
import type { Trace } from '../chain/trace.js';
import { buildTransaction } from '../chain/transaction.js';
import { withFreshView } from '../msig/context.js';
import type { MsigContext } from '../msig/context.js';
import { preflight } from './preflight.js';
import { alterationError, checkAdditions } from './resources/additions.js';
import type { Additions, SendRequest } from './resources/additions.js';
import { parseFeeLimit } from './resources/fee-limit.js';
import { agreeOnFee, feeOf } from './resources/fee.js';
import type { Fee } from './resources/fee.js';
import { askProvider } from './resources/provider.js';
import { checkResources } from './resources/shortage.js';
import { broadcast, KeyWallet, withPayer } from './send.js';
import type { SendOptions, SendReceipt, Wallet } from './send.js';
import type { Signed } from './signatures.js';
import { MAX_ADDED_ACCOUNTS, reallySigned, unsignedLevels, withNeededSignatures } from './signatures.js';
import { refusePlaceholders } from './signing-request.js';

export interface WalletOptions extends SendOptions {
  /** The wallet that signs for the payer, after the signer. It is not used if the signer's wallet signed for both. */
  payerWallet?: Wallet;
  /** Called after everyone has signed. If it throws, nothing is sent. */
  beforeSend?(): void;
}

type Options = Omit<WalletOptions, 'resourceProvider'> & { resourceProvider?: APIProvider; wait: Wait };

// In seconds. It gives the signer time to find a phone and read the request.
const LIFETIME = 600;

const NOT_SENT = 'Nothing was sent from here.';
const CHECK_WALLET =
  'If the wallet says that it sent the transaction itself, check that before you try again.';

/** Copies the transaction through its bytes, so that a wallet cannot change it between our checks and sending. */
function copyOf({ transaction, signatures }: Signed): Signed {
  const data = Serializer.encode({ object: Transaction.from(transaction) });
  const copy = Serializer.decode({ type: Transaction, data });
  copy.actions.forEach(withoutAbi);
  return { transaction: copy, signatures: signatures.map((signature) => Signature.from(String(signature))) };
}

/** One transaction, while its signatures are collected. */
class Signing {
  /** The added actions that carry a fee, once the signer has accepted that fee. */
  private charged: { additions: Additions; fee: Fee } | undefined;

  constructor(
    private readonly request: SendRequest,
    private readonly chainId: string,
    private readonly consent: (additions: Additions) => Promise<Fee | undefined>,
    private signed: Signed,
  ) {}

  /** Asks the resource provider to pay. If it makes no offer, returns the reason. */
  async addProvider(provider: APIProvider): Promise<RefusedError | undefined> {
    const { request, chainId, signed } = this;
    const answer = await askProvider(provider, chainId, signed.transaction, request.signer);
    if (answer instanceof RefusedError) return answer;
    const offer = copyOf(answer);
    const additions = await checkAdditions(request, signed.transaction, offer.transaction, 'provider');
    this.signed = offer;
    const unsigned = (await this.unsigned()).filter((level) => !request.check.declared.includes(level));
    if (unsigned.length > 0) {
      throw alterationError('provider', `added an action for ${listed(unsigned)}, but did not sign for it`);
    }
    await this.accept(additions);
    return undefined;
  }

  async addWallet(wallet: Wallet): Promise<void> {
    const { request, chainId, signed } = this;
    const given = await wallet
      .sign(copyOf(signed).transaction)
      .then(copyOf)
      .catch((error: unknown) => {
        if (error instanceof MsigError) throw error;
        throw badInput('wallet_refused', `The wallet did not sign: ${thrownText(error)}`, [
          `${NOT_SENT} ${CHECK_WALLET}`,
        ]).causedBy(error);
      });
    const { transaction, signatures } = reallySigned(given, request.check, chainId);
    const isChanged = !transaction.id.equals(signed.transaction.id);
    if (isChanged && signed.signatures.length > 0) {
      throw alterationError(
        'wallet',
        'changed a transaction that someone else had already signed, which made their signature invalid',
        `${CHECK_WALLET} A wallet changes a transaction when it pays for CPU and NET itself. Try again without a resource provider or a payer, so that your own wallet can pay.`,
      );
    }
    if (isChanged) {
      await this.accept(await checkAdditions(request, signed.transaction, transaction, 'wallet'));
    }
    // If nothing changed, keep our own object, because `feeIn` finds the fee's actions in it by identity.
    this.signed = {
      transaction: isChanged ? transaction : signed.transaction,
      signatures: [...signed.signatures, ...signatures],
    };
  }

  /** The accepted fee, at the prices that the transaction really paid. */
  feeIn(trace: Trace): Fee | undefined {
    if (!this.charged) return undefined;
    const { additions, fee } = this.charged;
    return (
      feeOf(additions, fee.payer, { actions: this.signed.transaction.actions, trace, isReal: true })?.fee ??
      fee
    );
  }

  private async accept(additions: Additions): Promise<void> {
    const fee = await this.consent(additions);
    if (fee) this.charged = { additions, fee };
  }

  async unsigned(): Promise<Level[]> {
    return unsignedLevels(this.signed, await this.check(), this.chainId);
  }

  async finish(): Promise<Signed> {
    const check = await this.check();
    const unsigned = unsignedLevels(this.signed, check, this.chainId);
    if (unsigned.length > 0) {
      throw refused(
        'keys_insufficient',
        `The signatures that the wallet returned do not satisfy ${listed(unsigned)}.`,
        [
          `${NOT_SENT} The wallet may have signed with a different key, or signed a different transaction from the one that it returned.`,
          "Check which account and permission the wallet used. Anchor's desktop app can cause this when it pays for CPU and NET. In that case, choose a resource provider here instead.",
        ],
      );
    }
    return withNeededSignatures(this.signed, check, this.chainId);
  }

  private check(): Promise<AuthorityCheck> {
    const { context, check } = this.request;
    return authorityCheck(
      context.view,
      this.signed.transaction.actions,
      check.directory.size + MAX_ADDED_ACCOUNTS,
    );
  }
}

export async function sendThrough(
  context: MsigContext,
  actions: readonly Action[],
  wallet: Wallet,
  options: Options,
): Promise<SendReceipt> {
  const { view, wording } = context;
  const { resourceProvider, payer, payerWallet, onFee, wait } = options;
  const limit = at(wording.maxFee, () => parseFeeLimit(options.maxFee));
  const [signer] = declaredLevels(actions);
  if (!signer) throw badInput('invalid_input', 'The actions do not name a permission to sign with.');
  if (resourceProvider && payer !== undefined) {
    throw badInput('usage', 'Use either a resource provider or a payer, not both.');
  }
  const paid = withPayer(options, actions, context);
  const [check, { chainId }] = await Promise.all([
    // A `KeyWallet` has already run the checks, in order to choose its keys.
    wallet instanceof KeyWallet && wallet.check.actions === paid ? wallet.check : preflight(context, paid),
    view.info(),
    refusePlaceholders(view, paid),
  ]);
  const request = { context, check, signer };
  const signing = new Signing(request, chainId, (additions) => agreeOnFee(request, additions, limit, onFee), {
    transaction: await buildTransaction(view, paid, LIFETIME),
    signatures: [],
  });

  const noOffer = resourceProvider && (await signing.addProvider(resourceProvider));
  if (noOffer) {
    // A provider also makes no offer to an account that has enough resources, so this is an error only in a shortage.
    const { shortages } = await checkResources(context, paid);
    if (shortages.length > 0) {
      const advice = ['Try a different resource provider, or a different way to pay.'];
      throw refused('provider_refused', noOffer.message, [
        ...shortages.map(({ text }) => text),
        ...advice,
      ]).causedBy(noOffer);
    }
    view.connection.warn?.({
      code: 'provider_unused',
      text: `${noOffer.message} The signer pays for this transaction instead.`,
    });
  }
  await signing.addWallet(wallet);
  // `withPayer` has validated the payer, and made it the first permission that the actions declare.
  if (payerWallet && payer !== undefined && (await signing.unsigned()).join() === check.declared[0]) {
    await signing.addWallet(payerWallet);
  }
  const signed = await signing.finish();

  const current = withFreshView(context);
  if ((await current.view.info()).now > signed.transaction.expiration.toMilliseconds()) {
    throw refused('request_expired', 'The transaction expired before everyone had signed it.', [
      `${NOT_SENT} ${CHECK_WALLET} Otherwise, try again.`,
    ]);
  }
  options.beforeSend?.();
  return broadcast(current, paid, signed, wait, (trace) => signing.feeIn(trace));
}
