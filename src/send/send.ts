import type { Action, APIProvider, Signature, Transaction } from '@wharfkit/antelope';
import { declaredLevels } from '../antelope/authority/check.js';
import { levelOf } from '../antelope/authority/permissions.js';
import { rawAction } from '../antelope/builders.js';
import { at, LostWriteError, NodeError, refused } from '../antelope/errors.js';
import { parseLevel } from '../antelope/names.js';
import { formatTime } from '../antelope/time.js';
import { confirm } from '../chain/confirm.js';
import type { Confirmation, Wait } from '../chain/confirm.js';
import { schedulers } from '../chain/deferral.js';
import { authorityCheck } from '../chain/directory.js';
import { caught, insist } from '../chain/insist.js';
import { pack } from '../chain/pack.js';
import type { Signer } from './signers.js';
import { parseTrace } from '../chain/trace.js';
import type { Receipt, Trace } from '../chain/trace.js';
import { buildTransaction, payingAction } from '../chain/transaction.js';
import { compute } from '../simulate/dry-run.js';
import { missingGrant } from '../simulate/obstacles.js';
import { isBuiltHere } from '../msig/actions.js';
import { Store } from '../msig/store.js';
import { afresh } from '../msig/target.js';
import type { Target } from '../msig/target.js';
import { explain, proposalIdOf } from './explain.js';
import { chooseKeys } from './keys.js';
import { preflight } from './preflight.js';
import type { Fee, FeeOptions } from './resources/fee.js';

export interface PayerOption {
  /** A level that pays for CPU and NET in the signer's place. It must sign too. */
  payer?: string;
}

export interface SendOptions extends PayerOption, FeeOptions {
  /** A resource provider that is asked to pay, by its address or as a WharfKit provider. It sees the transaction. */
  resourceProvider?: string | APIProvider;
  /** By default `block`. */
  wait?: Wait;
}

export interface SendReceipt extends Receipt, Confirmation {
  /** An exec only scheduled its transaction, which may yet fail. */
  scheduled: boolean;
  /** What the signer agreed to pay, if the transaction holds a fee. */
  fee?: Fee;
}

/**
 * The first account to authorize a transaction pays for it. The payer is added to the first action only if we built
 * that action. Any other action could use the payer's authority, as an `approve` that names the payer does. So in that
 * case the payer signs a separate action that does nothing.
 */
export function paidBy(
  { payer }: PayerOption,
  actions: readonly Action[],
  { contract, wording }: Target,
): readonly Action[] {
  const [first, ...rest] = actions;
  if (payer === undefined || !first) return actions;
  const level = at(wording.payer, () => parseLevel(payer));
  if (!isBuiltHere(first) || !first.account.equals(contract)) return [payingAction(level), ...actions];
  const levels = new Set([level, ...first.authorization.map(levelOf)]);
  return [rawAction(contract, String(first.name), [...levels], first.data), ...rest];
}

/** A refused transaction has changed nothing, so the same bytes can be offered again if it was the node's fault. */
async function withAdvice(
  attempt: () => Promise<Trace>,
  target: Target,
  actions: readonly Action[],
  sponsor?: string,
): Promise<Trace> {
  // A fresh view, since the refusal may come from a change that the old one has not seen.
  const explained = () =>
    attempt().catch((error: unknown) => explain(caught(error), actions, afresh(target), sponsor));
  const outcome = await insist(explained, (answer) => answer instanceof NodeError);
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

/** Chooses the keys now, so that a key which is missing is reported before anything else is done. */
export async function keyWallet(target: Target, actions: readonly Action[], signer: Signer): Promise<Wallet> {
  const [check, available] = await Promise.all([preflight(target, actions), signer.publicKeys()]);
  const keys = chooseKeys(check, available, target.wording);
  return {
    async sign(transaction) {
      const digest = transaction.signingDigest((await target.view.info()).chainId);
      return { transaction, signatures: await Promise.all(keys.map((key) => signer.sign(digest, key))) };
    },
  };
}

export async function signAndSend(
  target: Target,
  actions: readonly Action[],
  signer: Signer,
  lifetime: number,
  wait: Wait,
): Promise<SendReceipt> {
  const wallet = await keyWallet(target, actions, signer);
  return broadcast(
    target,
    actions,
    await wallet.sign(await buildTransaction(target.view, actions, lifetime)),
    wait,
  );
}

/** Signs, and sends nothing. It gives back the transaction that it really signed. */
export interface Wallet {
  sign(transaction: Transaction): Promise<Signed>;
}

export interface Signed {
  transaction: Transaction;
  signatures: readonly Signature[];
}

/**
 * @param actions Those of the transaction that a refusal is explained by.
 * @param feeIn Reads from the node's trace what the signer paid.
 */
export async function broadcast(
  target: Target,
  actions: readonly Action[],
  { transaction, signatures }: Signed,
  wait: Wait,
  feeIn?: (trace: Trace) => Fee | undefined,
): Promise<SendReceipt> {
  const { view } = target;
  const { headNumber } = await view.info();
  const packed = pack(transaction, signatures);
  const transactionId = String(transaction.id);
  const lost = (cause: string) =>
    new LostWriteError(cause, transactionId, formatTime(transaction.expiration.toMilliseconds()));
  const send = () =>
    view.node.call('/v1/chain/send_transaction', packed, parseTrace).catch((error: unknown) => {
      if (error instanceof NodeError) throw lost(error.message);
      // A duplicate is this very transaction: something between us and the node has sent it twice.
      throw caught(error).exception === 'tx_duplicate'
        ? lost('The node says that it has this transaction already.')
        : error;
    });
  const [own, billed] = [actions, transaction.actions].map((each) => declaredLevels(each)[0]);
  const trace = await withAdvice(send, target, actions, billed === own ? undefined : billed);
  const confirmation = await confirm(view, transactionId, trace.blockNumber ?? headNumber + 1, wait, lost);
  const called = [target.contract, ...actions.map(({ account }) => String(account))];
  const scheduled = (await schedulers(view, [], trace.actions, called)).length > 0;
  const fee = feeIn?.(trace);
  return { ...trace.receipt, transactionId, ...confirmation, scheduled, ...(fee && { fee }) };
}

export async function tryUnsigned(target: Target, actions: readonly Action[]): Promise<Receipt> {
  const { view, contract } = target;
  await preflight(target, actions);
  const { receipt } = await withAdvice(() => compute(view, actions), target, actions);
  // A node's dry run forgives a missing eosio.code grant along with the missing signatures.
  for (const exec of actions.filter(({ account, name }) => account.equals(contract) && name.equals('exec'))) {
    const store = await Store.open(target);
    const { transaction } = await store.proposal(proposalIdOf(exec));
    const [cause, ...remedies] = await missingGrant(
      store,
      await authorityCheck(view, transaction?.actions ?? []),
    );
    if (cause) throw refused('missing_grant', cause, remedies);
  }
  return receipt;
}
