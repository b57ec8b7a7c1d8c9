// Signing by a wallet, which may hand back another transaction than it was given.
import { Serializer, Signature, Transaction } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import type { AuthorityCheck } from '../antelope/authority/check.js';
import { splitLevel } from '../antelope/authority/permissions.js';
import { AuthorityGraph, isLevel } from '../antelope/authority/reach.js';
import { badInput, MsigError, refused } from '../antelope/errors.js';
import type { RefusedError } from '../antelope/errors.js';
import type { Wait } from '../chain/confirm.js';
import { authorityCheck } from '../chain/directory.js';
import { refusePlaceholders } from './signing-request.js';
import { buildTransaction } from '../chain/transaction.js';
import type { ChainView } from '../chain/view.js';
import { afresh } from '../msig/target.js';
import type { Target } from '../msig/target.js';
import { preflight } from './preflight.js';
import { broadcast } from './send.js';
import type { SendReceipt, Signed } from './send.js';

/** Signs, and sends nothing. It gives back the transaction that it really signed. */
export interface Wallet {
  sign(transaction: Transaction): Promise<Signed>;
}

// In seconds: time to find a phone and read.
const LIFETIME = 600;

const bytesOf = (object: Action): string => Serializer.encode({ object }).hexString;

function altered(words: string): RefusedError {
  return refused('wallet_altered', `The wallet ${words}.`, [
    'Nothing was sent from here, but the wallet holds that signature. Find out why before you use it again.',
  ]);
}

/** The actors of the declared levels, and every key that has a part in one. */
function holdersOf({ declared, directory }: AuthorityCheck): Set<string> {
  const graph = new AuthorityGraph(directory);
  const keys = declared.flatMap((level) =>
    [...graph.below(level).keys()].filter((member) => !isLevel(member)),
  );
  return new Set([...declared.map((level) => splitLevel(level).actor), ...keys]);
}

/** Another account may add an action of its own, as one does that pays for CPU. */
async function checkSigned(
  view: ChainView,
  check: AuthorityCheck,
  { actions, delay_sec, context_free_actions, transaction_extensions }: Transaction,
): Promise<void> {
  const [ours, signed] = [check.actions.map(bytesOf), actions.map(bytesOf)];
  const start = signed.findIndex((_, i) => ours.every((bytes, j) => signed[i + j] === bytes));
  if (start < 0) throw altered('changed the actions that it was given');
  if (Number(delay_sec) !== 0 || context_free_actions.length + transaction_extensions.length > 0) {
    throw altered('added a delay, an extension or a context-free action');
  }
  const signers = holdersOf(check);
  for (const added of actions.toSpliced(start, ours.length)) {
    // A signature is a key's, and serves every account that lists the key.
    const theirs = await authorityCheck(view, [added]);
    if (theirs.doubt || [...holdersOf(theirs)].some((holder) => signers.has(holder))) {
      throw altered(`added ${added.account}::${added.name}, which would use your authority`);
    }
  }
}

export async function sendThrough(
  target: Target,
  actions: readonly Action[],
  wallet: Wallet,
  wait: Wait,
): Promise<SendReceipt> {
  const { view } = target;
  const [check] = await Promise.all([preflight(target, actions), refusePlaceholders(view, actions)]);
  const answer = await wallet
    .sign(await buildTransaction(view, actions, LIFETIME))
    .catch((error: unknown) => {
      if (error instanceof MsigError) throw error;
      throw badInput(
        'wallet_refused',
        `The wallet did not sign: ${String(error).replace(/^(Error: )+/, '')}`,
        ['Nothing was sent.'],
      );
    });
  // A copy of our own, by its bytes, so that what is checked is what is sent.
  const transaction = Serializer.decode({
    type: Transaction,
    data: Serializer.encode({ object: Transaction.from(answer.transaction) }),
  });
  await checkSigned(view, check, transaction);
  const signatures = answer.signatures.map((signature) => Signature.from(String(signature)));
  return broadcast(afresh(target), actions, { transaction, signatures }, wait);
}
