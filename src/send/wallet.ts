// Signing by a wallet, with a provider or a payer if the signer has one. Any of them may hand back another transaction.
import { Serializer, Signature, Transaction } from '@wharfkit/antelope';
import type { Action, APIProvider } from '@wharfkit/antelope';
import { withoutAbi } from '../antelope/action.js';
import { declaredLevels } from '../antelope/authority/check.js';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import type { Level } from '../antelope/authority/permissions.js';
import { at, badInput, MsigError, refused, RefusedError } from '../antelope/errors.js';
import { parseLevel } from '../antelope/names.js';
import { listed } from '../antelope/text.js';
import type { Wait } from '../chain/confirm.js';
import { authorityCheck } from '../chain/directory.js';
import { buildTransaction } from '../chain/transaction.js';
import { afresh } from '../msig/target.js';
import type { Target } from '../msig/target.js';
import { preflight } from './preflight.js';
import { altered, checkAdditions } from './resources/additions.js';
import type { Debit, Party, Request } from './resources/additions.js';
import { parseFeeLimit } from './resources/fee-limit.js';
import { agreeOnFee } from './resources/fee.js';
import type { Fee } from './resources/fee.js';
import { askProvider } from './resources/provider.js';
import { checkResources } from './resources/shortage.js';
import { broadcast, paidBy } from './send.js';
import type { SendOptions, SendReceipt, Signed, Wallet } from './send.js';
import { asSigned, MOST_ACCOUNTS, unsignedLevels, withNeededSignatures } from './signatures.js';
import { refusePlaceholders } from './signing-request.js';

export interface WalletOptions extends SendOptions {
  /** Signs for the payer, after the signer. It is not asked if the signer's wallet has signed for both. */
  payerWallet?: Wallet;
  /** Called when all have signed. If it throws, nothing is sent. */
  beforeSend?(): void;
}

type Options = Omit<WalletOptions, 'resourceProvider'> & { resourceProvider?: APIProvider; wait: Wait };

// In seconds: time to find a phone and read.
const LIFETIME = 600;

const NOT_SENT = 'Nothing was sent from here.';

/** A copy of our own, by its bytes, so that what is checked is what is sent. */
function copyOf({ transaction, signatures }: Signed): Signed {
  const data = Serializer.encode({ object: Transaction.from(transaction) });
  const copy = Serializer.decode({ type: Transaction, data });
  copy.actions.forEach(withoutAbi);
  return { transaction: copy, signatures: signatures.map((signature) => Signature.from(String(signature))) };
}

/** One transaction, as it gathers its signatures. */
class Signing {
  fee: Fee | undefined;

  constructor(
    private readonly request: Request,
    private readonly chainId: string,
    private readonly consent: (debits: Debit[], party: Party) => Promise<Fee>,
    public signed: Signed,
  ) {}

  /** Gives the reason if the provider makes no offer. */
  async addProvider(provider: APIProvider): Promise<RefusedError | undefined> {
    const { request, chainId, signed } = this;
    const answer = await askProvider(provider, chainId, signed.transaction, request.signer);
    if (answer instanceof RefusedError) return answer;
    const offer = copyOf(answer);
    const debits = await checkAdditions(request, signed.transaction, offer.transaction, 'provider');
    this.signed = offer;
    const unsigned = (await this.unsigned()).filter((level) => !request.check.declared.includes(level));
    if (unsigned.length > 0) {
      throw altered('provider', `added an action for ${listed(unsigned)}, and did not sign for it`);
    }
    if (debits.length > 0) this.fee = await this.consent(debits, 'provider');
    return undefined;
  }

  async addWallet(wallet: Wallet): Promise<void> {
    const { request, chainId, signed } = this;
    const given = await wallet
      .sign(copyOf(signed).transaction)
      .then(copyOf)
      .catch((error: unknown) => {
        if (error instanceof MsigError) throw error;
        throw badInput(
          'wallet_refused',
          `The wallet did not sign: ${String(error).replace(/^(Error: )+/, '')}`,
          [
            `${NOT_SENT} If the wallet says that it sent the transaction itself, check that before you try again.`,
          ],
        );
      });
    const { transaction, signatures } = asSigned(given, request.check, chainId);
    if (!transaction.id.equals(signed.transaction.id)) {
      const debits =
        signed.signatures.length === 0 &&
        (await checkAdditions(request, signed.transaction, transaction, 'wallet'));
      if (!debits) {
        throw altered(
          'wallet',
          'changed a transaction that someone else had signed already, which made that signature invalid',
          'Wallets do this when they pay for CPU and NET themselves. Try again without a provider or a payer.',
        );
      }
      if (debits.length > 0) this.fee = await this.consent(debits, 'wallet');
    }
    this.signed = { transaction, signatures: [...signed.signatures, ...signatures] };
  }

  async unsigned(): Promise<Level[]> {
    return unsignedLevels(this.signed, await this.check(), this.chainId);
  }

  async finish(): Promise<Signed> {
    const unsigned = await this.unsigned();
    if (unsigned.length > 0) {
      throw refused(
        'keys_insufficient',
        `The signatures that came back do not satisfy ${listed(unsigned)}.`,
        [
          `${NOT_SENT} Either the wallet signed with another key, or it signed another transaction than the one that it returned.`,
          "Anchor's desktop app does the latter when its provider also buys RAM. If so, buy the RAM first, or use a resource provider from here.",
        ],
      );
    }
    return withNeededSignatures(this.signed, await this.check(), this.chainId);
  }

  private check(): Promise<AuthorityCheck> {
    const { target, check } = this.request;
    return authorityCheck(target.view, this.signed.transaction.actions, check.directory.size + MOST_ACCOUNTS);
  }
}

export async function sendThrough(
  target: Target,
  actions: readonly Action[],
  wallet: Wallet,
  options: Options,
): Promise<SendReceipt> {
  const { view, wording } = target;
  const { resourceProvider, payer, payerWallet, onFee, wait } = options;
  const limit = at(wording.maxFee, () => parseFeeLimit(options.maxFee));
  const [signer] = declaredLevels(actions);
  if (!signer) throw badInput('invalid_input', 'The actions name no permission to sign with.');
  if (resourceProvider && payer !== undefined) {
    throw badInput('usage', 'Use either a resource provider or a payer, not both.');
  }
  const paid = paidBy(options, actions, target);
  const [check, { chainId }] = await Promise.all([
    preflight(target, paid),
    view.info(),
    refusePlaceholders(view, paid),
  ]);
  const request = { target, check, signer };
  const signing = new Signing(
    request,
    chainId,
    (debits, party) => agreeOnFee(request, debits, party, limit, onFee),
    {
      transaction: await buildTransaction(view, paid, LIFETIME),
      signatures: [],
    },
  );

  const noOffer = resourceProvider && (await signing.addProvider(resourceProvider));
  if (noOffer) {
    // A provider also turns away an account that needs no help.
    const { shortages } = await checkResources(target, paid);
    if (shortages.length > 0) {
      const advice = ['Nothing was signed or sent. Try another provider, or another way to pay.'];
      throw refused('provider_refused', noOffer.message, [...shortages.map(({ text }) => text), ...advice]);
    }
    view.link.warn?.({
      code: 'provider_unused',
      text: `${noOffer.message} The signer pays for this transaction instead.`,
    });
  }
  await signing.addWallet(wallet);
  if (payerWallet && payer !== undefined && (await signing.unsigned()).join() === parseLevel(payer)) {
    await signing.addWallet(payerWallet);
  }
  const signed = await signing.finish();

  const current = afresh(target);
  if ((await current.view.info()).now > signed.transaction.expiration.toMilliseconds()) {
    throw refused('request_expired', 'The transaction expired before all had signed.', [
      `${NOT_SENT} Try again.`,
    ]);
  }
  options.beforeSend?.();
  const receipt = await broadcast(current, paid, signed, wait);
  return signing.fee ? { ...receipt, fee: signing.fee } : receipt;
}
