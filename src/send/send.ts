import type { Action, APIProvider, Transaction } from '@wharfkit/antelope';
import { declaredLevels } from '../antelope/authority/check.js';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { levelOf } from '../antelope/authority/permissions.js';
import { rawAction } from '../antelope/builders.js';
import { at, LostWriteError, NodeError, refused } from '../antelope/errors.js';
import { parseLevel } from '../antelope/names.js';
import { formatTime } from '../antelope/time.js';
import { confirm } from '../chain/confirm.js';
import type { Confirmation, Wait } from '../chain/confirm.js';
import { deferringContracts } from '../chain/deferral.js';
import { authorityCheck } from '../chain/directory.js';
import { refusalOrThrow, retryWhile } from '../chain/retry.js';
import { pack } from '../chain/pack.js';
import type { Signed } from './signatures.js';
import type { Signer } from './signers.js';
import { parseTrace } from '../chain/trace.js';
import type { Receipt, Trace } from '../chain/trace.js';
import { buildTransaction, payingAction } from '../chain/transaction.js';
import type { ChainView } from '../chain/view.js';
import { computeTransaction } from '../simulate/dry-run.js';
import { missingCodePermission } from '../simulate/obstacles.js';
import { isBuiltHere } from '../msig/actions.js';
import { Store } from '../msig/store.js';
import { withFreshView } from '../msig/context.js';
import type { MsigContext } from '../msig/context.js';
import { explain, proposalIdOf } from './explain.js';
import { chooseKeys } from './keys.js';
import { preflight } from './preflight.js';
import type { Fee, FeeOptions } from './resources/fee.js';

export interface PayerOption {
  /** A permission, written `account@permission`, that pays for CPU and NET instead of the signer. It must sign too. */
  payer?: string;
}

export interface SendOptions extends PayerOption, FeeOptions {
  /** A resource provider to ask to pay, given as a URL or a WharfKit provider. The transaction is sent to it. */
  resourceProvider?: string | APIProvider;
  /** What to wait for after sending: `none`, `block` (the default), or `final` for an irreversible block. */
  wait?: Wait;
}

export interface SendReceipt extends Receipt, Confirmation {
  /** True if an `exec` only scheduled a deferred transaction, which can still fail. */
  scheduled: boolean;
  /** The fee that the signer agreed to pay, if the transaction contains one. */
  fee?: Fee;
}

/**
 * The first account to authorize a transaction pays for it. The payer is added to the first action only if we built
 * that action. Any other action could use the payer's authority, as an `approve` that names the payer does. So in that
 * case the payer signs a separate action that does nothing.
 */
export function withPayer(
  { payer }: PayerOption,
  actions: readonly Action[],
  { contract, wording }: MsigContext,
): readonly Action[] {
  const [first, ...rest] = actions;
  if (payer === undefined || !first) return actions;
  const level = at(wording.payer, () => parseLevel(payer));
  if (!isBuiltHere(first) || !first.account.equals(contract)) return [payingAction(level), ...actions];
  const levels = new Set([level, ...first.authorization.map(levelOf)]);
  return [rawAction(contract, String(first.name), [...levels], first.data), ...rest];
}

/**
 * Adds advice to a refusal. If the node was at fault, it sends the same bytes again. That is safe, because a refused
 * transaction changes nothing.
 */
async function withAdvice(
  attempt: () => Promise<Trace>,
  context: MsigContext,
  actions: readonly Action[],
  sponsor?: string,
): Promise<Trace> {
  // Use a fresh view, because the refusal may be due to a change that the cached answers do not show.
  const explained = () =>
    attempt().catch((error: unknown) =>
      explain(refusalOrThrow(error), actions, withFreshView(context), sponsor),
    );
  const outcome = await retryWhile(explained, (answer) => answer instanceof NodeError);
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

/** A wallet that signs with a `Signer`'s keys. */
export class KeyWallet implements Wallet {
  /** @param check The result of `preflight` for the actions that the keys were chosen for. */
  constructor(
    readonly check: AuthorityCheck,
    private readonly keys: readonly string[],
    private readonly signer: Signer,
    private readonly view: ChainView,
  ) {}

  async sign(transaction: Transaction): Promise<Signed> {
    const digest = transaction.signingDigest((await this.view.info()).chainId);
    const signatures = await Promise.all(this.keys.map((key) => this.signer.sign(digest, key)));
    return { transaction, signatures };
  }
}

/** Chooses the keys now, so that a missing key is reported before anything else is done. */
export async function keyWallet(
  context: MsigContext,
  actions: readonly Action[],
  signer: Signer,
): Promise<KeyWallet> {
  const [check, available] = await Promise.all([preflight(context, actions), signer.publicKeys()]);
  return new KeyWallet(check, chooseKeys(check, available, context.wording), signer, context.view);
}

export async function signAndSend(
  context: MsigContext,
  actions: readonly Action[],
  signer: Signer,
  lifetime: number,
  wait: Wait,
): Promise<SendReceipt> {
  const wallet = await keyWallet(context, actions, signer);
  return broadcast(
    context,
    actions,
    await wallet.sign(await buildTransaction(context.view, actions, lifetime)),
    wait,
  );
}

/** Signs a transaction without sending it. */
export interface Wallet {
  /** Must return the transaction that was really signed, including any action that the wallet added. */
  sign(transaction: Transaction): Promise<Signed>;
}

/**
 * Sends a signed transaction, and waits for its block.
 * @param actions The actions that we built, without any that a wallet or provider added. They explain a refusal.
 * @param feeIn Reads the fee that the signer paid from the node's trace.
 */
export async function broadcast(
  context: MsigContext,
  actions: readonly Action[],
  { transaction, signatures }: Signed,
  wait: Wait,
  feeIn?: (trace: Trace) => Fee | undefined,
): Promise<SendReceipt> {
  const { view } = context;
  const { headNumber } = await view.info();
  const packed = pack(transaction, signatures);
  const transactionId = String(transaction.id);
  const lost = (reason: string) =>
    new LostWriteError(reason, transactionId, formatTime(transaction.expiration.toMilliseconds()));
  const send = () =>
    view.node.call('/v1/chain/send_transaction', packed, parseTrace).catch((error: unknown) => {
      if (error instanceof NodeError) throw lost(error.message).causedBy(error);
      // A duplicate has the same id, so something between us and the node has sent this transaction twice.
      throw refusalOrThrow(error).exception === 'tx_duplicate'
        ? lost('The node says that it already has this transaction.').causedBy(error)
        : error;
    });
  const [own, billed] = [actions, transaction.actions].map((each) => declaredLevels(each)[0]);
  const trace = await withAdvice(send, context, actions, billed === own ? undefined : billed);
  const called = [context.contract, ...actions.map(({ account }) => String(account))];
  // The contract's code is read at once, because the transaction that it scheduled may replace that code.
  const deferring = deferringContracts(view, [], trace.actions, called);
  // A failure to confirm matters more, so it is reported first.
  deferring.catch(() => {});
  const confirmation = await confirm(view, transactionId, trace.blockNumber ?? headNumber + 1, wait, lost);
  const scheduled = (await deferring).length > 0;
  const fee = feeIn?.(trace);
  return { ...trace.receipt, transactionId, ...confirmation, scheduled, ...(fee && { fee }) };
}

export async function dryRunUnsigned(context: MsigContext, actions: readonly Action[]): Promise<Receipt> {
  const { view, contract } = context;
  await preflight(context, actions);
  const { receipt } = await withAdvice(() => computeTransaction(view, actions), context, actions);
  // A node's dry run skips authority checks, so it does not notice a missing eosio.code permission.
  for (const exec of actions.filter(({ account, name }) => account.equals(contract) && name.equals('exec'))) {
    const store = await Store.open(context);
    const { transaction } = await store.proposal(proposalIdOf(exec));
    const [cause, ...remedies] = await missingCodePermission(
      store,
      await authorityCheck(view, transaction?.actions ?? []),
    );
    if (cause) throw refused('missing_grant', cause, remedies);
  }
  return receipt;
}
