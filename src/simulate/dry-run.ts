// Has a node run a transaction without signatures and then discard the result.
import type { Action } from '@wharfkit/antelope';
import { SYSTEM } from '../antelope/abi/system.js';
import type { Level } from '../antelope/authority/permissions.js';
import { rawAction } from '../antelope/builders.js';
import { NodeError, RefusedError } from '../antelope/errors.js';
import { listed } from '../antelope/text.js';
import { withinBudget } from '../chain/budget.js';
import { refusalOrThrow, retryWhile } from '../chain/retry.js';
import { topProducers } from '../chain/related-accounts.js';
import { pack } from '../chain/pack.js';
import { parseTrace } from '../chain/trace.js';
import type { Trace } from '../chain/trace.js';
import { headerFault, isAboutHeader, transactionAt } from '../chain/transaction.js';
import type { ChainView } from '../chain/view.js';

// No signed transaction uses this lifetime, so the node never rejects a dry run as a duplicate.
const LIFETIME = 1799;

// Every chain creates this permission without any signer, so no signature can satisfy it.
const NOBODY = 'eosio.null@active';

const SPARE_PAYERS = ['eosio.null', 'eosio.prods', 'eosio.token'];
const SPARE_PRODUCERS = 3;
const TRIES_PER_GROUP = 2;

/** Makes a dry run of the actions exactly as given. Their first authorizer pays. */
export async function computeTransaction(view: ChainView, actions: readonly Action[]): Promise<Trace> {
  // The transaction refers to the head block, so a back end that lags refuses it instead of running it on old state.
  const { now, headId } = await view.info();
  const transaction = pack(transactionAt(now, headId, actions, LIFETIME), []);
  const outcome = await retryWhile(
    () => view.ask('compute_transaction', { transaction }, parseTrace).catch(refusalOrThrow),
    (answer) => answer instanceof RefusedError && isAboutHeader(answer),
  );
  if (!(outcome instanceof RefusedError)) return outcome;
  throw isAboutHeader(outcome) ? headerFault(view, outcome) : outcome;
}

/** A transaction fails if it deletes a permission that it declares. This finds that permission in the refusal. */
export function deletedPermission({ exception, message }: RefusedError): Level | undefined {
  const names = /"actor":"(.*?)","permission":"(.*?)"/.exec(message);
  return exception === 'permission_query_exception' ? names?.slice(1).join('@') : undefined;
}

/** Whether the cause is the node's settings or load, or the dry run's own transaction, and not the actions. */
export function isCausedByNode({ exception = '' }: RefusedError): boolean {
  return /(cpu|net)_usage_exceeded$|deadline|leeway|list_exception$|greylist|resource_exhaustion|^tx_duplicate$|interrupt/.test(
    exception,
  );
}

/** Whether the dry run might succeed with a different payer. */
function isAboutPayer({ exception = '', message }: RefusedError): boolean {
  return (
    /^(tx|greylist)_(cpu|net)_usage_exceeded$|^leeway|^actor_\w+list_exception$/.test(exception) &&
    !/on chain max_transaction|node configured|speculative/.test(message)
  );
}

async function richestFirst(view: ChainView, names: readonly string[]): Promise<string[]> {
  const accounts = await Promise.all(names.map((name) => withinBudget(view.account(name))));
  return names
    .flatMap((name, i) =>
      accounts[i] ? { name, allowance: Math.min(accounts[i].free.cpu, accounts[i].free.net) } : [],
    )
    .sort((a, b) => Number(b.allowance > a.allowance) - Number(b.allowance < a.allowance))
    .map(({ name }) => name);
}

/** Anyone can end an account's unlimited resources by staking to it, so several payers are tried. */
async function* payers(view: ChainView, known: readonly string[]): AsyncGenerator<string> {
  const ranked = await richestFirst(view, [...new Set([SYSTEM, ...known])]);
  const tried = ranked.length > 0 ? ranked.slice(0, TRIES_PER_GROUP) : [SYSTEM];
  yield* tried;
  const producers = (await topProducers(view))?.slice(0, SPARE_PRODUCERS) ?? [];
  const others = [...new Set([...ranked, ...SPARE_PAYERS, ...producers])];
  yield* (await richestFirst(view, others)).filter((name) => !tried.includes(name)).slice(0, TRIES_PER_GROUP);
}

export interface DryRunOptions {
  /** Accounts that have been read already, and that could pay. */
  payers?: readonly string[];
  /** The node that makes the dry run, if it is not the node that is read. */
  runner?: ChainView;
}

/**
 * Makes a dry run that is paid for by any account with enough CPU and NET. The transaction also declares a permission
 * that nobody controls, so it could not be sent for real even if it leaked and everyone signed it.
 */
export async function dryRunWithAnyPayer(
  view: ChainView,
  actions: readonly Action[],
  { payers: known = [], runner = view }: DryRunOptions = {},
): Promise<Trace> {
  const tried: string[] = [];
  let cause = '';
  for await (const payer of payers(view, known)) {
    // A node refuses a dry run as a duplicate while the same one waits in its queue, as when two signers review at once.
    const nonce = crypto.getRandomValues(new Uint8Array(8));
    const first = rawAction('eosio.null', 'nonce', [`${payer}@owner`, NOBODY], nonce);
    const outcome = await computeTransaction(runner, [first, ...actions]).catch(refusalOrThrow);
    if (!(outcome instanceof RefusedError)) {
      const own = outcome.actions.filter(({ root }) => root > 0);
      for (const each of own) each.root--;
      return { ...outcome, actions: own };
    }
    if (!isAboutPayer(outcome)) throw outcome;
    tried.push(payer);
    cause = outcome.message;
  }
  throw new NodeError(
    `No account could pay for the dry run's CPU and NET. The review tried ${listed(tried)}. The node said: ${cause}`,
  );
}
