// What a wallet or a provider charges the signer, and the signer's consent to it.
import type { Action } from '@wharfkit/antelope';
import { splitLevel } from '../../antelope/authority/permissions.js';
import { findFlaw } from '../../antelope/authority/relevance.js';
import { NodeError, refused, RefusedError } from '../../antelope/errors.js';
import { count, excerpt } from '../../antelope/text.js';
import { formatAmount, totals } from '../../antelope/tokens.js';
import type { Amount } from '../../antelope/tokens.js';
import type { Trace } from '../../chain/trace.js';
import { isNodesOwn, rehearse } from '../../simulate/dry-run.js';
import { altered, isNoop, nothingSent, titleOfParty } from './additions.js';
import type { Additions, Debit, Party, Request } from './additions.js';
import { whyOverLimit } from './fee-limit.js';
import type { FeeLimit } from './fee-limit.js';
import { costIn } from './market.js';

export interface Charge {
  purpose: 'fee' | 'ram' | 'powerup';
  /** Before signing, this is the price now for a number of bytes of RAM, and the most that a powerup can cost. */
  quantity: string;
  recipient: string;
  /** The same as a sentence. */
  text: string;
}

export interface Fee {
  /** A provider's fee is shown before the wallet signs. A wallet adds its own while it signs. */
  addedBy: Party;
  payer: string;
  total: string;
  charges: Charge[];
}

export interface FeeOptions {
  /** The most that one transaction may cost the signer, in the chain's own token: `0.5`, or `0.5 EOS`. By default 1. */
  maxFee?: string;
  /** Asks the signer about a fee that is within the limit. Without it, every fee is refused. */
  onFee?(fee: Fee): boolean | Promise<boolean>;
}

/** A transaction's actions, with what the node says that they did. */
export interface Run {
  actions: readonly Action[];
  trace: Trace;
  /** It is the real transaction, and no dry run. */
  isReal?: boolean;
}

type Priced = Omit<Charge, 'quantity'> & { amount: Amount };

/** Undefined if its price is not known. */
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
  const degree = amount !== most ? 'About ' : kind === 'powerup' ? 'At most ' : '';
  const goods =
    kind === 'powerup'
      ? 'rent CPU and NET'
      : bytes === undefined
        ? 'buy RAM'
        : `buy ${count(bytes, 'byte')} of RAM`;
  const text = `${degree}${formatAmount(amount)} to the system contract ${seller.contract}, to ${goods} for ${payer}.`;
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
 * Runs the added actions by themselves, since one that fails in the real transaction would be mistaken for a fault of
 * the proposal. A wallet's own actions are left out, as their contracts may insist on coming first.
 */
async function tryAdditions(
  { target: { view }, signer }: Request,
  { party, actions: added, debits }: Additions,
): Promise<Run | undefined> {
  const actions = party === 'provider' ? added : debits.map(({ action }) => action);
  if (actions.length === 0) return undefined;
  const trace = await rehearse(view, actions).catch((error: unknown) => {
    if (error instanceof NodeError || (error instanceof RefusedError && isNodesOwn(error))) return undefined;
    if (!(error instanceof RefusedError)) throw error;
    const reason = `The node says ${excerpt(error.message, 200)}`;
    if (debits.length === 0) throw altered(party, `added an action that fails. ${reason}`);
    const advice = `Check the balance of ${splitLevel(signer).actor}, or let another account pay.`;
    throw unpayable(party, `asks for a fee that cannot be paid. ${reason}`, advice);
  });
  const busy = trace?.actions.find(
    ({ root, depth, notified }) => isNoop(actions[root] as Action) && depth + notified.length > 0,
  );
  if (busy) throw altered(party, 'added an action that should do nothing, but it calls another contract');
  return trace && { actions, trace };
}

/** Throws unless the additions work, and any fee in them is within the limit and has the signer's consent. */
export async function agreeOnFee(
  request: Request,
  additions: Additions,
  limit: FeeLimit,
  onFee: FeeOptions['onFee'],
): Promise<Fee | undefined> {
  const { party, debits } = additions;
  const payer = splitLevel(request.signer).actor;
  const [flaw] = debits.flatMap(({ action }) => findFlaw(request.check.directory, action) ?? []);
  if (flaw) {
    throw unpayable(
      party,
      `asks for a fee, but ${flaw.message}`,
      `Let another account pay, or get ${payer} resources of its own.`,
    );
  }
  const run = await tryAdditions(request, additions);
  if (debits.length === 0) return undefined;
  const { fee, sums } = feeOf(additions, payer, run) ?? {};
  if (!fee || !sums) {
    const advice = 'Use a node that serves dry runs, or buy the RAM yourself first.';
    throw unpayable(party, 'added a purchase of RAM, and the node cannot tell what it would cost', advice);
  }
  const asks = `asks ${payer} for ${fee.total}`;
  const excess = whyOverLimit(limit, sums);
  if (excess) {
    throw refused('fee_over_limit', `${titleOfParty(party)} ${asks}, and ${excess}.`, [
      ...fee.charges.map(({ text }) => text),
      nothingSent(party),
      `If that price is fair, change the limit with ${request.target.wording.maxFee}.`,
    ]);
  }
  if (!onFee) throw altered(party, asks, 'To let the signer agree to a fee, pass the option onFee.');
  if ((await onFee(fee)) !== true) {
    throw refused('answered_no', 'You did not accept the fee.', [nothingSent(party)]);
  }
  return fee;
}
