// Every transfer into and out of an account, each with the proposal that made it.
import { coveredSince, startOf } from '../../activity/history/history.js';
import { openHistory } from '../../activity/history/sources/open.js';
import type { Coverage } from '../../activity/history/sources/source.js';
import { formatTimeOrNull } from '../../antelope/time.js';
import { formatAmount, totals } from '../../antelope/tokens.js';
import type { TokenTransfer } from '../../antelope/tokens.js';
import { existing } from '../../chain/directory.js';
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
import type { Ran } from './transfers.js';
import type { Ledger, LedgerQuery, LedgerTotal } from './types.js';

function onlyTransfers(own: readonly string[]): string {
  const vaulta = own.includes('core.vaulta') ? ', or the A that core.vaulta takes for resources' : '';
  return `Fees, debits and credits without a transfer are not listed, such as tokens that were issued or retired${vaulta}. If there were any, the totals differ from the change in the balance.`;
}

async function findOrigins(
  view: ChainView,
  transactions: readonly Ran[][],
  executions: readonly Execution[],
  common: Omit<TransactionFacts, 'ran' | 'executions'>,
): Promise<Map<Ran, Origin | undefined>> {
  const scheduled = new Map(executions.map((each) => [each.scheduledId, each]));
  const inTransaction = new Map<string, Execution[]>();
  for (const each of executions) {
    inTransaction.set(each.exec.transactionId, [...(inTransaction.get(each.exec.transactionId) ?? []), each]);
  }
  const origins = new Map<Ran, Origin | undefined>();
  const unsettled = transactions.flatMap((ran) => {
    const { transactionId: id, block } = ran[0] as Ran;
    const facts = { ...common, ran, executions: inTransaction.get(id) ?? [] };
    for (const each of [...facts.executions, scheduled.get(id) ?? []].flat()) {
      each.declared = declaredBy(each, facts);
    }
    const transfers = ran.filter(({ transfer }) => transfer);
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
  const [source, { now }, own] = await Promise.all([
    openHistory(view, endpoint, multisig),
    view.info(),
    ownTokenContracts(view),
    existing(view, account),
  ]);
  const coverage: Coverage = { notes: [] };
  const start = startOf(query.since, source, now);
  // The transfers are read first, so that the index has every `exec` that made one by the time that those are read.
  const transactions = await readTransactions(source, account, start, coverage);
  const ids = new Set(transactions.map(([first]) => first?.transactionId));
  const [isWhole, defers] = [source.kind === 'trace', store.dialect === 'deferred' && (await store.defers())];
  // With the trace API, each block costs a request, so only the executions that can matter are followed back.
  // With a Hyperion all are, because the contract may have deferred its transactions before an upgrade.
  const isWanted = ({ transactionId }: Ran) => !isWhole || defers || ids.has(transactionId);
  const executions = ids.size > 0 ? await readExecutions(store, endpoint, source, start, isWanted) : [];

  const transfers = transactions.flat().flatMap(({ transfer }) => transfer ?? []);
  const [origins, lookalikes, since] = await Promise.all([
    findOrigins(view, transactions, executions, { account, multisig, isWhole, defers }),
    lookalikeWarnings(view, transfers),
    coveredSince(view, coverage),
  ]);
  const setting = { account, multisig, own, lookalikes, proposed: proposedTransfers(origins) };
  return {
    account,
    source: source.kind,
    since: formatTimeOrNull(since),
    until: formatTimeOrNull(coverage.until),
    notes: [...coverage.notes, onlyTransfers(own)],
    totals: totalsOf(account, transfers, own, lookalikes),
    transfers: [...origins].map(([ran, origin]) => entryOf(ran, origin ?? 'unknown', setting)),
  };
}
