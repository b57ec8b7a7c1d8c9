// What a wallet or a provider charges the signer, and the signer's consent to it.
import { splitLevel } from '../../antelope/authority/permissions.js';
import { findFlaw } from '../../antelope/authority/relevance.js';
import { NodeError, refused, RefusedError } from '../../antelope/errors.js';
import { count, excerpt } from '../../antelope/text.js';
import { formatAmount, totals } from '../../antelope/tokens.js';
import type { Amount } from '../../antelope/tokens.js';
import type { Trace } from '../../chain/trace.js';
import { rehearse } from '../../simulate/dry-run.js';
import { altered, nothingSent, titleOfParty } from './additions.js';
import type { Debit, Party, Request } from './additions.js';
import { isWithin } from './fee-limit.js';
import type { FeeLimit } from './fee-limit.js';
import { costIn } from './market.js';

export interface Charge {
  purpose: 'fee' | 'ram' | 'powerup';
  /** For a number of bytes of RAM, this is the price now. For a powerup, it is the most that it can cost. */
  quantity: string;
  recipient: string;
  /** The same as a phrase. */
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

/** Undefined if its price is not known. */
function chargeOf(
  debit: Debit,
  index: number,
  trace: Trace | undefined,
): (Omit<Charge, 'quantity'> & { amount: Amount }) | undefined {
  if ('transfer' in debit) {
    const { amount, to, memo } = debit.transfer;
    const text = `${formatAmount(amount)} to ${to}, as a fee for paying for this transaction, with the memo ${excerpt(memo)}`;
    return { purpose: 'fee', amount, recipient: to, text };
  }
  const { kind, seller, payer, bytes, most } = debit.order;
  const amount = most ?? (trace && costIn(trace, index, payer, seller));
  if (!amount) return undefined;
  const [degree, goods] =
    kind === 'powerup'
      ? ['at most ', `to rent CPU and NET for ${payer}`]
      : bytes === undefined
        ? ['', `to buy RAM for ${payer}`]
        : ['about ', `to buy ${count(bytes, 'byte')} of RAM for ${payer} at the market's price`];
  const text = `${degree}${formatAmount(amount)} to the system contract ${seller.contract}, ${goods}`;
  return { purpose: kind, amount, recipient: seller.contract, text };
}

/** Throws unless the signer can pay the debits, they are within the limit, and the signer agrees. */
export async function agreeOnFee(
  { target: { view, wording }, check, signer }: Request,
  debits: readonly Debit[],
  party: Party,
  limit: FeeLimit,
  onFee: FeeOptions['onFee'],
): Promise<Fee> {
  const [title, payer, actions] = [
    titleOfParty(party),
    splitLevel(signer).actor,
    debits.map(({ action }) => action),
  ];
  const unpayable = (words: string, advice: string) =>
    refused('fee_unpayable', `${title} ${words}.`, [nothingSent(party), advice]);
  const [flaw] = actions.flatMap((action) => findFlaw(check.directory, action) ?? []);
  if (flaw) {
    throw unpayable(
      `asks for a fee, but ${flaw.message}`,
      `Let another account pay, or get ${payer} resources of its own.`,
    );
  }
  // A fee that fails inside the real transaction would be mistaken for a fault of the proposal.
  const trace = await rehearse(view, actions).catch((error: unknown) => {
    if (error instanceof NodeError) return undefined;
    if (!(error instanceof RefusedError)) throw error;
    throw unpayable(
      `asks for a fee that ${payer} cannot pay. The node says ${excerpt(error.message, 200)}`,
      `Check the balance of ${payer}, or let another account pay.`,
    );
  });
  const priced = debits.flatMap((debit, i) => chargeOf(debit, i, trace) ?? []);
  if (priced.length < debits.length) {
    throw unpayable(
      'added a purchase of RAM, and the node cannot tell what it would cost',
      'Use a node that serves dry runs, or buy the RAM yourself first.',
    );
  }

  const sums = totals(priced, () => '').map(({ amount }) => amount);
  const isExact = debits.every((debit) => 'transfer' in debit);
  const total = `${isExact ? '' : 'about '}${sums.map(formatAmount).join(' and ')}`;
  const charges = priced.map(({ amount, ...charge }) => ({ ...charge, quantity: formatAmount(amount) }));
  if (!isWithin(limit, sums)) {
    throw refused(
      'fee_over_limit',
      `${title} asks ${payer} for ${total}, and your limit for fees is ${limit.text}.`,
      [
        ...charges.map(({ text }) => `It asks for ${text}.`),
        nothingSent(party),
        `If that price is fair, raise the limit with ${wording.maxFee}.`,
      ],
    );
  }
  if (!onFee) {
    throw altered(
      party,
      `asks ${payer} for ${total}`,
      'To let the signer agree to a fee, pass the option onFee.',
    );
  }
  const fee = { addedBy: party, payer, total, charges };
  if ((await onFee(fee)) !== true) {
    throw refused('answered_no', 'You did not accept the fee.', [nothingSent(party)]);
  }
  return fee;
}
