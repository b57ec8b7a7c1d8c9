// Prices what a wallet or a resource provider charges the signer, and asks for the signer's consent.
import type { Action } from '@wharfkit/antelope';
import { splitLevel } from '../../antelope/authority/permissions.js';
import { findAuthorizationProblem } from '../../antelope/authority/declared-permissions.js';
import { NodeError, refused, RefusedError } from '../../antelope/errors.js';
import { count, excerpt } from '../../antelope/text.js';
import { formatAmount, totals } from '../../antelope/tokens.js';
import type { Amount } from '../../antelope/tokens.js';
import type { Trace } from '../../chain/trace.js';
import { isCausedByNode, dryRunWithAnyPayer } from '../../simulate/dry-run.js';
import { alterationError, isNoop, nothingSent, titleOfParty } from './additions.js';
import type { Additions, Debit, Party, SendRequest } from './additions.js';
import { whyOverLimit } from './fee-limit.js';
import type { FeeLimit } from './fee-limit.js';
import { costIn } from './market.js';

/** One payment within a fee. */
export interface Charge {
  /** `fee` is a transfer that pays for CPU and NET. `ram` and `powerup` are purchases from the system contract. */
  purpose: 'fee' | 'ram' | 'powerup';
  /** The amount. Before signing, it is the current price for bytes of RAM, and the maximum price for a powerup. */
  quantity: string;
  /** The account that is paid. */
  recipient: string;
  /** The charge as a sentence. */
  text: string;
}

/** What a wallet or a resource provider charges the signer for one transaction. */
export interface Fee {
  /** A provider's fee is shown before the wallet signs. A wallet's fee is shown after, as it is added during signing. */
  addedBy: Party;
  /** The signer's account, which pays the fee. */
  payer: string;
  /** The sum as a phrase, such as `0.0100 EOS` or `about 0.0312 EOS`. */
  total: string;
  charges: Charge[];
}

export interface FeeOptions {
  /** The most that one transaction may cost the signer, in the chain's own token: `0.5`, or `0.5 EOS`. By default 1. */
  maxFee?: string;
  /** Asks the signer about a fee that is within the limit. Return true to pay. If omitted, every fee is refused. */
  onFee?(fee: Fee): boolean | Promise<boolean>;
}

/** A transaction's actions, with what the node says that they did. */
export interface Run {
  actions: readonly Action[];
  trace: Trace;
  /** True for the real transaction, and false for a dry run. */
  isReal?: boolean;
}

type Priced = Omit<Charge, 'quantity'> & { amount: Amount };

/** Undefined if the debit's price is not known. */
function chargeOf(debit: Debit, run: Run | undefined): Priced | undefined {
  if ('transfer' in debit) {
    const { amount, to, memo } = debit.transfer;
    const text = `A fee of ${formatAmount(amount)} to ${to}, for CPU and NET. Its memo is ${excerpt(memo)}.`;
    return { purpose: 'fee', amount, recipient: to, text };
  }
  const { kind, seller, payer, bytes, most } = debit.order;
  const measured = run && costIn(run.trace, run.actions.indexOf(debit.action), payer, seller);
  const amount = run?.isReal ? (measured ?? most) : (most ?? measured);
  if (!amount) return undefined;
  const qualifier = amount !== most ? 'About ' : kind === 'powerup' ? 'At most ' : '';
  const goods =
    kind === 'powerup'
      ? 'rent CPU and NET'
      : bytes === undefined
        ? 'buy RAM'
        : `buy ${count(bytes, 'byte')} of RAM`;
  const text = `${qualifier}${formatAmount(amount)} to the system contract ${seller.contract}, to ${goods} for ${payer}.`;
  const caveat = most || run?.isReal ? '' : ' The market sets the price when the transaction runs.';
  return { purpose: kind, amount, recipient: seller.contract, text: text + caveat };
}

/** Undefined if the price of one of the debits is not known. */
export function feeOf(
  { party, debits }: Additions,
  payer: string,
  run: Run | undefined,
): { fee: Fee; sums: Amount[] } | undefined {
  const priced = debits.flatMap((debit) => chargeOf(debit, run) ?? []);
  if (priced.length < debits.length) return undefined;
  const sums = totals(priced, () => '').map(({ amount }) => amount);
  const isExact = debits.every((debit) => 'transfer' in debit);
  const total = `${isExact ? '' : 'about '}${sums.map(formatAmount).join(' and ')}`;
  const charges = priced.map(({ amount, ...charge }) => ({ ...charge, quantity: formatAmount(amount) }));
  return { fee: { addedBy: party, payer, total, charges }, sums };
}

function unpayable(party: Party, words: string, advice: string): RefusedError {
  return refused('fee_unpayable', `${titleOfParty(party)} ${words}.`, [nothingSent(party), advice]);
}

/**
 * Dry-runs the added actions alone, because a failure in the real transaction would be blamed on the proposal. For a
 * wallet it runs only the debits, because the contracts of its other actions may require that they come first.
 */
async function tryAdditions(
  { context: { view }, signer }: SendRequest,
  { party, actions: added, debits }: Additions,
): Promise<Run | undefined> {
  const actions = party === 'provider' ? added : debits.map(({ action }) => action);
  if (actions.length === 0) return undefined;
  const trace = await dryRunWithAnyPayer(view, actions).catch((error: unknown) => {
    if (error instanceof NodeError || (error instanceof RefusedError && isCausedByNode(error))) {
      return undefined;
    }
    if (!(error instanceof RefusedError)) throw error;
    const reason = `The node says ${excerpt(error.message, 200)}`;
    if (debits.length === 0) {
      throw alterationError(party, `added an action that fails. ${reason}`).causedBy(error);
    }
    const advice = `Check the balance of ${splitLevel(signer).actor}, or let a different account pay.`;
    throw unpayable(party, `asks for a fee that cannot be paid. ${reason}`, advice).causedBy(error);
  });
  const busy = trace?.actions.find(
    ({ root, depth, notified }) => isNoop(actions[root] as Action) && depth + notified.length > 0,
  );
  if (busy) {
    throw alterationError(party, 'added an action that should do nothing, but it calls another contract');
  }
  return trace && { actions, trace };
}

/** Throws unless the additions work, and any fee in them is within the limit and has the signer's consent. */
export async function agreeOnFee(
  request: SendRequest,
  additions: Additions,
  limit: FeeLimit,
  onFee: FeeOptions['onFee'],
): Promise<Fee | undefined> {
  const { party, debits } = additions;
  const payer = splitLevel(request.signer).actor;
  const [authProblem] = debits.flatMap(
    ({ action }) => findAuthorizationProblem(request.check.directory, action) ?? [],
  );
  if (authProblem) {
    throw unpayable(
      party,
      `asks for a fee, but ${authProblem.message}`,
      `Let a different account pay, or buy resources for ${payer}.`,
    );
  }
  const run = await tryAdditions(request, additions);
  if (debits.length === 0) return undefined;
  const { fee, sums } = feeOf(additions, payer, run) ?? {};
  if (!fee || !sums) {
    const advice = 'Use a node that supports dry runs, or buy the RAM yourself first.';
    throw unpayable(party, 'added a purchase of RAM, but the node cannot tell what it would cost', advice);
  }
  const asks = `asks ${payer} for ${fee.total}`;
  const excess = whyOverLimit(limit, sums);
  if (excess) {
    throw refused('fee_over_limit', `${titleOfParty(party)} ${asks}, but ${excess}.`, [
      ...fee.charges.map(({ text }) => text),
      nothingSent(party),
      `If that price is fair, change the limit with ${request.context.wording.maxFee}.`,
    ]);
  }
  if (!onFee) throw alterationError(party, asks, 'To let the signer agree to a fee, pass the option onFee.');
  if ((await onFee(fee)) !== true) {
    throw refused('answered_no', 'You did not accept the fee.', [nothingSent(party)]);
  }
  return fee;
}
