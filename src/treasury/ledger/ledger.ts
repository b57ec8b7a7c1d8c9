// Lists every transfer into and out of an account, each with the proposal that made it.
import { coveredSince, startOf } from '../../activity/history/history.js';
import { openHistory } from '../../activity/history/apis/open.js';
import type { Coverage } from '../../activity/history/apis/history-api.js';
import { formatTimeOrNull } from '../../antelope/time.js';
import { formatAmount, totals } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';
import { requireAccount } from '../../chain/directory.js';
import type { Endpoint } from '../../chain/endpoint.js';
import { ownTokenContracts } from '../../chain/tokens.js';
import type { ChainView } from '../../chain/view.js';
import type { Store } from '../../msig/store.js';
import { lookalikeWarnings, tokenOf } from '../lookalikes.js';
import { readListedActions } from './blocks.js';
import { entryOf } from './entries.js';
import { readExecutions } from './executions.js';
import type { Execution } from './executions.js';
import { declaredBy, originInHistory, originsByOrder, proposedTransfers } from './origins.js';
import type { Origin, TransactionFacts } from './origins.js';
import { readTransactions } from './transfers.js';
import type { LedgerAction } from './transfers.js';
import type { Ledger, LedgerQuery, LedgerTotal } from './types.js';

function onlyTransfersNote(own: readonly string[]): string {
  const vaulta = own.includes('core.vaulta') ? ', or when core.vaulta takes A for resources' : '';
  return `Only transfers are listed. A balance can also change without a transfer, for example when a fee is charged or tokens are issued or retired${vaulta}. In that case the totals differ from the change in the balance.`;
}

async function findOrigins(
  view: ChainView,
  transactions: readonly LedgerAction[][],
  executions: readonly Execution[],
  common: Omit<TransactionFacts, 'recorded' | 'executions'>,
): Promise<Map<LedgerAction, Origin | undefined>> {
  const scheduled = new Map(executions.map((each) => [each.scheduledId, each]));
  const inTransaction = new Map<string, Execution[]>();
  for (const each of executions) {
    inTransaction.set(each.exec.transactionId, [...(inTransaction.get(each.exec.transactionId) ?? []), each]);
  }
  const origins = new Map<LedgerAction, Origin | undefined>();
  const unsettled = transactions.flatMap((recorded) => {
    const { transactionId: id, block } = recorded[0] as LedgerAction;
    const facts = { ...common, recorded, executions: inTransaction.get(id) ?? [] };
    for (const each of [...facts.executions, scheduled.get(id) ?? []].flat()) {
      each.declared = declaredBy(each, facts);
    }
    const transfers = recorded.filter(({ transfer }) => transfer);
    for (const each of transfers) origins.set(each, scheduled.get(id) ?? originInHistory(each, facts));
    return transfers.every((each) => origins.get(each)) ? [] : { id, block, facts };
  });
  const listed = await readListedActions(view, new Map(unsettled.map(({ id, block }) => [id, block])));
  for (const { id, facts } of unsettled) {
    const actions = listed.get(id);
    for (const [each, origin] of actions ? originsByOrder(actions, facts) : []) {
      origins.set(each, origins.get(each) ?? origin);
    }
  }
  return origins;
}

function totalsOf(
  account: string,
  transfers: readonly TokenTransfer[],
  own: readonly string[],
  lookalikes: ReadonlyMap<string, string>,
): LedgerTotal[] {
  const sumsOf = (side: 'from' | 'to') =>
    totals(
      transfers.map((each) =>
        each[side] === account ? each : { ...each, amount: { ...each.amount, units: 0n } },
      ),
      ({ contract }) => contract,
    );
  const paid = sumsOf('from');
  return sumsOf('to')
    .map(({ contract, amount }, i) => {
      const out = (paid[i] as TokenTransfer).amount;
      const warning = lookalikes.get(tokenOf({ contract, amount }));
      const change = formatAmount({ ...amount, units: amount.units - out.units });
      return {
        contract,
        received: formatAmount(amount),
        paid: formatAmount(out),
        change,
        ...(warning && { warning }),
      };
    })
    .sort((a, b) => Number(own.includes(b.contract)) - Number(own.includes(a.contract)));
}

export async function readLedger(
  store: Store,
  endpoint: Endpoint,
  account: string,
  query: LedgerQuery,
): Promise<Ledger> {
  const { view, contract: multisig } = store;
  const [api, { now }, own] = await Promise.all([
    openHistory(view, endpoint, multisig),
    view.info(),
    ownTokenContracts(view),
    requireAccount(view, account),
  ]);
  const coverage: Coverage = { notes: [] };
  const start = startOf(query.since, api, now);
  // The transfers are read first. By the time the executions are read, the index then has the `exec` behind each
  // transfer.
  const transactions = await readTransactions(api, account, start, coverage);
  const ids = new Set(transactions.map(([first]) => first?.transactionId));
  const hasAllActions = api.kind === 'trace';
  const defers = store.variant === 'deferred' && (await store.defers());
  // With the trace API each block costs a request, so only the executions that can matter are traced back to their
  // `propose`. With Hyperion every execution is traced back, because the contract may have deferred its transactions
  // before an upgrade.
  const isWanted = ({ transactionId }: LedgerAction) => !hasAllActions || defers || ids.has(transactionId);
  const executions = ids.size > 0 ? await readExecutions(store, endpoint, api, start, isWanted) : [];

  const transfers = transactions.flat().flatMap(({ transfer }) => transfer ?? []);
  const [origins, lookalikes, since] = await Promise.all([
    findOrigins(view, transactions, executions, { account, multisig, hasAllActions, defers }),
    lookalikeWarnings(view, transfers),
    coveredSince(view, coverage),
  ]);
  const context = { account, multisig, own, lookalikes, proposed: proposedTransfers(origins) };
  return {
    account,
    source: api.kind,
    since: formatTimeOrNull(since),
    until: formatTimeOrNull(coverage.until),
    notes: [...coverage.notes, onlyTransfersNote(own)],
    totals: totalsOf(account, transfers, own, lookalikes),
    transfers: [...origins].map(([action, origin]) => entryOf(action, origin ?? 'unknown', context)),
  };
}
