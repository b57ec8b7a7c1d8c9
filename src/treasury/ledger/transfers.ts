// Reads an account's transfers from a history API, without duplicates.
import { Bytes } from '@wharfkit/antelope';
import { MAX_ACTIONS } from '../../activity/history/history.js';
import type { Coverage, HistoryApi, PastAction } from '../../activity/history/apis/history-api.js';
import { rawAction } from '../../antelope/builders.js';
import { badInput } from '../../antelope/errors.js';
import { formatAmount, parseAmount, transferIn } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';

/** An action from the history. `transfer` is set if the action moves tokens into or out of the ledger's account. */
export interface LedgerAction extends PastAction {
  transfer?: TokenTransfer;
}

export const transferKey = ({ contract, from, to, amount, memo }: TokenTransfer): string =>
  `transfer ${contract} ${from} ${to} ${formatAmount(amount)} ${memo}`;

function transferOf({ contract, name, data }: PastAction): TokenTransfer | undefined {
  if (name !== 'transfer') return undefined;
  if (data instanceof Bytes) return transferIn(rawAction(contract, name, [], data));
  const { from, to, quantity, memo } = data;
  const amount = typeof quantity === 'string' ? parseAmount(quantity) : undefined;
  if (!amount || amount.units < 0n || !isName(from) || !isName(to)) return undefined;
  return { contract, from, to, amount, memo: typeof memo === 'string' ? memo : '' };
}

// A stranger's ABI can declare these fields as any text.
const isName = (value: unknown): value is string =>
  typeof value === 'string' && /^[a-z1-5.]{0,13}$/.test(value);

export const concerns = (account: string, { from, to }: TokenTransfer): boolean =>
  from === account || to === account;

/**
 * A transfer runs once on its contract, and once on each account that it notifies. Some Hyperion servers index these
 * runs separately, and then a search for the recipient finds only the notification.
 */
function withoutDuplicates(actions: LedgerAction[], account: string): LedgerAction[] {
  const surplus = new Map<string, number>();
  for (const { transfer, receiver, contract } of actions) {
    const step = Number(receiver === contract) - Number(receiver === account);
    if (transfer) surplus.set(transferKey(transfer), (surplus.get(transferKey(transfer)) ?? 0) + step);
  }
  return actions.filter(({ transfer, receiver, contract }) => {
    const hasOnlyNotices = transfer && (surplus.get(transferKey(transfer)) as number) < 0;
    return receiver === (hasOnlyNotices ? account : contract);
  });
}

/**
 * Gives the transactions in which the account paid or was paid, oldest first. Each is a list of actions, in the order
 * they ran.
 */
export async function readTransactions(
  api: HistoryApi,
  account: string,
  since: number,
  coverage: Coverage,
): Promise<LedgerAction[][]> {
  const transactions = new Map<string, LedgerAction[]>();
  let read = 0;
  for await (const page of api.transfers(account, since, coverage)) {
    for (const action of page) {
      if (++read > MAX_ACTIONS) {
        throw badInput(
          'too_large',
          `The history of ${account} has more than 200,000 actions in that period.`,
          ['Search a shorter period.'],
        );
      }
      const transfer = transferOf(action);
      const actions = transactions.get(action.transactionId) ?? [];
      actions.push(transfer && concerns(account, transfer) ? { ...action, transfer } : action);
      transactions.set(action.transactionId, actions);
    }
  }
  return [...transactions.values()]
    .reverse()
    .map((actions) => withoutDuplicates(actions, account).sort(bySequence))
    .filter((actions) => actions.some(({ transfer }) => transfer));
}

export const bySequence = (a: PastAction, b: PastAction): number => Number(a.sequence - b.sequence);
