import type { Action, Signature, Transaction } from '@wharfkit/antelope';
import { LostWriteError, NodeError, refused, RefusedError } from '../../antelope/errors.js';
import { formatTime } from '../../antelope/time.js';
import { parseReceipt } from '../../chain/answers.js';
import type { Receipt } from '../../chain/answers.js';
import { pack } from '../../chain/pack.js';
import type { Signer } from '../../chain/signers.js';
import { buildTransaction, compute } from '../../chain/transaction.js';
import type { ChainView } from '../../chain/view.js';
import { missingGrant } from '../forecast.js';
import { Store } from '../store.js';
import { afresh } from '../target.js';
import type { Target } from '../target.js';
import { explain, proposalIdOf } from './explain.js';
import { preflight } from './preflight.js';

async function withAdvice(
  attempt: Promise<Receipt>,
  target: Target,
  actions: readonly Action[],
): Promise<Receipt> {
  try {
    return await attempt;
  } catch (error) {
    // A fresh view, since the refusal may come from a change that the old one has not seen.
    throw error instanceof RefusedError ? await explain(error, actions, afresh(target)) : error;
  }
}

async function sendOnce(
  { node }: ChainView,
  transaction: Transaction,
  signatures: Signature[],
): Promise<Receipt> {
  const lost = (cause: string) =>
    new LostWriteError(cause, String(transaction.id), formatTime(transaction.expiration.toMilliseconds()));
  try {
    return await node.call('/v1/chain/send_transaction', pack(transaction, signatures), parseReceipt);
  } catch (error) {
    if (error instanceof NodeError) throw lost(error.message);
    // A duplicate is this very transaction: something between us and the node has sent it twice.
    const isDuplicate = error instanceof RefusedError && error.exception === 'tx_duplicate';
    throw isDuplicate ? lost('The node says that it has this transaction already.') : error;
  }
}

export async function signAndSend(
  target: Target,
  actions: readonly Action[],
  signer: Signer,
  lifetime: number,
): Promise<Receipt> {
  const { view } = target;
  const [check, available] = await Promise.all([preflight(target, actions), signer.publicKeys()]);
  const keys = check.requiredKeys(available);
  if (!keys) {
    const advice = `Use a key that holds it. The keys at hand: ${available.slice(0, 5).join(', ') || 'none'}.`;
    throw refused('keys_insufficient', `the keys at hand do not satisfy ${check.declared.join(', ')}`, [
      advice,
    ]);
  }
  const transaction = await buildTransaction(view, actions, lifetime);
  const digest = transaction.signingDigest((await view.info()).chainId);
  const signatures = await Promise.all(keys.map((key) => signer.sign(digest, key)));
  return withAdvice(sendOnce(view, transaction, signatures), target, actions);
}

export async function tryUnsigned(target: Target, actions: readonly Action[]): Promise<Receipt> {
  const { view, contract } = target;
  await preflight(target, actions);
  const receipt = await withAdvice(compute(view, actions), target, actions);
  // A node's dry run forgives a missing eosio.code grant along with the missing signatures.
  for (const exec of actions.filter(({ account, name }) => account.equals(contract) && name.equals('exec'))) {
    const store = await Store.open(target);
    const { transaction } = await store.proposal(proposalIdOf(exec));
    const [cause, ...remedies] = await missingGrant(
      store,
      await view.authorityCheck(transaction?.actions ?? []),
    );
    if (cause) throw refused('missing_grant', cause, remedies);
  }
  return receipt;
}
