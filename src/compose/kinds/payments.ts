// Drafts token transfers. A payroll uses the same code for each of its rows.
import { ABI, Serializer } from '@wharfkit/antelope';
import type { Action } from '@wharfkit/antelope';
import { struct } from '../../antelope/abi/define.js';
import { splitLevel } from '../../antelope/authority/permissions.js';
import { rawAction } from '../../antelope/builders.js';
import { at, badInput } from '../../antelope/errors.js';
import { parseLevel, parseName } from '../../antelope/names.js';
import { count, excerpt } from '../../antelope/text.js';
import { formatAmount, hasMemo, totals } from '../../antelope/tokens.js';
import type { Amount, TokenTransfer } from '../../antelope/tokens.js';
import { balancesOf, ownTokenContract, supplyOf, SYSTEM_TOKEN } from '../../chain/tokens.js';
import { recipientRisk } from '../../review/findings/recipients.js';
import { note, warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import { readSingleAmount, withPrecision } from '../quantity.js';
import { invalidDraft, signedBy } from './common.js';
import type { DraftResult, DraftContext } from './common.js';

/** One payment, as the user typed it. */
export interface PaymentOrder {
  /** The payer, as `account@permission`, or as `account` for whichever of `active` and `owner` may sign. */
  from: string;
  to: string;
  /** A number and a symbol, such as `12.5 SYS`. Missing decimals are filled in. */
  quantity: string;
  memo: string;
  /** The token's contract. The default is the contract of the chain's own token with this symbol. */
  token?: string;
}

export interface DraftedPayment extends TokenTransfer {
  action: Action;
}

const MAX_MEMO_SIZE = 256;
const TRANSFER_ABI = ABI.from({
  structs: [struct('transfer', { from: 'name', to: 'name', quantity: 'asset', memo: 'string' })],
});

/** Begins any input error with the field's name and its value. */
export function inField<T>(field: string, value: string, read: () => T): T {
  return at(`${field} ${excerpt(value)}`, read);
}

/** Makes all the checks that do not need the chain. */
export function parseOrder({ from, to, quantity, memo, token }: PaymentOrder, amount: Amount) {
  const order = {
    signer: from,
    from: splitLevel(at('from', () => parseLevel(from))).actor,
    to: at('to', () => parseName(to)),
    amount,
    quantity,
    memo,
    token: token === undefined ? undefined : at('token', () => parseName(token)),
  };
  if (order.from === order.to) throw invalidDraft(`to ${excerpt(to)}: an account cannot pay itself.`);
  const { length } = new TextEncoder().encode(memo);
  if (length > MAX_MEMO_SIZE) {
    throw badInput(
      'too_large',
      `memo ${excerpt(memo)}: the memo is too long. It has ${count(length, 'byte')}, and the limit is ${MAX_MEMO_SIZE}.`,
    );
  }
  return order;
}

export type ParsedOrder = ReturnType<typeof parseOrder>;

export async function paymentOf(
  { view, earlier }: DraftContext,
  order: ParsedOrder,
): Promise<DraftedPayment> {
  const { signer, from, to, memo, token, quantity } = order;
  const { symbol } = order.amount;
  const [contract] = await Promise.all([
    token ?? ownTokenContract(view, symbol).then((own) => own ?? SYSTEM_TOKEN),
    earlier.account(to),
  ]);
  const supply = await supplyOf(view, contract, symbol);
  if (!supply) {
    throw invalidDraft(
      `quantity ${excerpt(quantity)}: ${contract} has no token ${symbol}. Check the symbol, or give the token's contract.`,
    );
  }
  const amount = inField('quantity', quantity, () => withPrecision(order.amount, supply.precision));
  const object = { from, to, quantity: formatAmount(amount), memo };
  const data = Serializer.encode({ abi: TRANSFER_ABI, type: 'transfer', object });
  const action = await signedBy(earlier, signer, (level) => rawAction(contract, 'transfer', level, data));
  return { contract, from, to, amount, memo, action };
}

async function recipientWarnings(
  { earlier, contract }: DraftContext,
  payments: readonly DraftedPayment[],
): Promise<DraftMessage[]> {
  const hasContract = async (name: string) => (await earlier.codeHash(name)) !== undefined;
  const texts = payments.map(async (payment) => {
    const risk = recipientRisk(payment, contract, !hasMemo(payment) && (await hasContract(payment.to)));
    return risk ? `This draft ${risk.words}.` : [];
  });
  return [...new Set((await Promise.all(texts)).flat())].map(warning);
}

/** Gives the count, the totals and the warnings. A low balance is only a warning, because it may rise before exec. */
export async function paymentMessages(
  context: DraftContext,
  payments: readonly DraftedPayment[],
): Promise<DraftMessage[]> {
  const sums = totals(payments, ({ contract, from }) => `${contract} ${from}`).map(
    async ({ contract, from, amount }) => {
      const balances = await balancesOf(context.view, contract, from);
      const held =
        balances && (balances.find(({ symbol }) => symbol === amount.symbol) ?? { ...amount, units: 0n });
      const change = context.earlier.balanceChange(contract, from, amount.symbol);
      const left = held && { ...held, units: held.units + change };
      const total = note(`In total, ${from} pays ${formatAmount(amount)} (token contract ${contract}).`);
      if (!left || left.units >= amount.units) return [total];
      const shortfall =
        change === 0n
          ? `${from} has only ${formatAmount(left)} now`
          : `After the earlier steps, ${from} would have only ${formatAmount(left)}`;
      return [
        total,
        warning(
          `${shortfall}, but needs ${formatAmount(amount)}. The transaction will fail if the balance is still too low when the payment runs.`,
        ),
      ];
    },
  );
  return [
    note(`${count(payments.length, 'payment')}.`),
    ...(await Promise.all(sums)).flat(),
    ...(await recipientWarnings(context, payments)),
  ];
}

export async function draftTransfer(context: DraftContext, order: PaymentOrder): Promise<DraftResult> {
  const { amount, messages } = inField('quantity', order.quantity, () => readSingleAmount(order.quantity));
  const payment = await paymentOf(context, parseOrder(order, amount));
  return {
    actions: [payment.action],
    messages: [...(await paymentMessages(context, [payment])), ...messages],
  };
}
