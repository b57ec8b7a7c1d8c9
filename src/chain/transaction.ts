import { Transaction } from '@wharfkit/antelope';
import type { Action, Checksum256 } from '@wharfkit/antelope';
import { declaredLevels } from '../antelope/authority/check.js';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { Level } from '../antelope/authority/permissions.js';
import { authority, rawAction, updateAuth } from '../antelope/builders.js';
import { RefusedError } from '../antelope/errors.js';
import type { NodeError } from '../antelope/errors.js';
import { quote } from '../antelope/text.js';
import { caught, insist } from './insist.js';
import { pack } from './pack.js';
import { parseTrace } from './trace.js';
import type { Trace } from './trace.js';
import type { ChainView } from './view.js';

/** A transaction that lives for that many seconds, on any chain that has this block. */
function transactionAt(
  now: number,
  blockId: Checksum256,
  actions: readonly Action[],
  lifetime: number,
): Transaction {
  const id = new DataView(Uint8Array.from(blockId.array).buffer);
  return Transaction.from({
    expiration: Math.floor(now / 1000) + lifetime,
    ref_block_num: id.getUint16(2),
    ref_block_prefix: id.getUint32(8, true),
    actions: [...actions],
  });
}

/** A transaction to be signed. It refers to an irreversible block, so that no fork can void it. */
export async function buildTransaction(
  view: ChainView,
  actions: readonly Action[],
  lifetime: number,
): Promise<Transaction> {
  const { now, irreversibleId } = await view.info();
  return transactionAt(now, irreversibleId, actions, lifetime);
}

/** The node has another view of the chain's head than the one that the header was made from. */
export function isAboutHeader({ exception = '' }: RefusedError): boolean {
  return /^(invalid_ref_block|expired_tx|tx_exp_too_far)_exception$/.test(exception);
}

export function headerFault({ node }: ChainView, { message }: RefusedError): NodeError {
  return node.fault(
    'node_inconsistent',
    `disagrees with itself about the last block, as when a back end lags: ${quote(message)}`,
  );
}

// Unlike that of any transaction that we sign, which the node would take it for a repeat of.
const DRY_RUN_LIFETIME = 1799;

/** Has the node run the actions unsigned, and keep nothing. */
export async function compute(view: ChainView, actions: readonly Action[]): Promise<Trace> {
  // By referring to the head, it fails on a back end that lags, instead of running on old state.
  const { now, headId } = await view.info();
  const transaction = pack(transactionAt(now, headId, actions, DRY_RUN_LIFETIME), []);
  const outcome = await insist(
    () => view.ask('compute_transaction', { transaction }, parseTrace).catch(caught),
    (answer) => answer instanceof RefusedError && isAboutHeader(answer),
  );
  if (!(outcome instanceof RefusedError)) return outcome;
  throw isAboutHeader(outcome) ? headerFault(view, outcome) : outcome;
}

/** An action that does nothing. The first to authorize a transaction pays for its CPU and NET. */
export function payingAction(payer: Level): Action {
  return rawAction('eosio.null', 'nonce', payer);
}

/** Makes the permission anew, and small. */
function restoring(level: Level): Action {
  const { actor } = splitLevel(level);
  return updateAuth(level, authority(1, [`${actor}@owner`]), { parent: 'owner' });
}

/**
 * A dry run of actions that will be sent inline. It is billed to eosio, which has no limits, so that it also
 * works for an account without stake.
 */
export function rehearse(view: ChainView, actions: readonly Action[]): Promise<Trace> {
  return rehearseWith(view, actions, []);
}

/** A transaction, unlike an inline action, fails if a permission that it declares is gone at its end. So that is restored. */
async function rehearseWith(view: ChainView, actions: readonly Action[], restored: Level[]): Promise<Trace> {
  const trace = await compute(view, [
    payingAction('eosio@active'),
    ...actions,
    ...restored.map(restoring),
  ]).catch(caught);
  if (trace instanceof RefusedError) {
    const words = trace.exception === 'permission_query_exception' ? trace.message : '';
    const gone = /"actor":"(.*?)","permission":"(.*?)"/.exec(words)?.slice(1).join('@');
    if (gone === undefined && restored.length > 0) {
      throw view.node.fault(
        'node_bad_answer',
        `cannot try actions that delete ${restored.join(', ')}, which they declare: ${quote(trace.message)}`,
      );
    }
    if (gone === undefined || restored.includes(gone) || !declaredLevels(actions).includes(gone)) throw trace;
    const { actor, permission } = splitLevel(gone);
    if (!(await view.account(actor))?.permissions.has(permission)) throw trace;
    return rehearseWith(view, actions, [...restored, gone]);
  }
  const own = trace.actions.filter(({ root }) => root > 0 && root <= actions.length);
  for (const each of own) each.root--;
  return { ...trace, actions: own };
}
