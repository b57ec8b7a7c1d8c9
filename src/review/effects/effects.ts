// Works out what a proposal would do, from its steps and the evidence.
import { formatAmount } from '../../antelope/tokens.js';
import type { TracedAction } from '../../chain/trace.js';
import type { Evidence } from '../evidence/types.js';
import type { WalkResult } from '../steps/walk.js';
import { balanceChanges, holdingsOf, paymentsIn } from './balances.js';
import type { Holding, Payment } from './balances.js';
import { permissionEffects } from './permissions.js';
import type { PermissionEffects } from './permissions.js';
import { rowChanges, uncomparedTables } from './rows.js';
import type { Effects } from './types.js';
import { unseenCalls } from './unseen.js';

/** The effects, along with the intermediate results that the rules and the reviewed actions need. */
export interface Consequences {
  effects: Effects;
  payments: Payment[];
  holdings: Holding[];
  permissions: PermissionEffects['ofSteps'];
}

function ramChanges(trace: readonly TracedAction[] = []): Effects['ram'] {
  const sums = new Map<string, number>();
  for (const { account, delta } of trace.flatMap(({ ramDeltas }) => ramDeltas)) {
    sums.set(account, (sums.get(account) ?? 0) + delta);
  }
  return [...sums].filter(([, change]) => change !== 0).map(([account, change]) => ({ account, change }));
}

export function consequencesOf({ steps, schemas }: WalkResult, evidence: Evidence): Consequences {
  const { trace, measurement, unmeasured } = evidence.simulation;
  const payments = paymentsIn(steps);
  const holdings = holdingsOf(payments, steps, evidence);
  const { ofSteps, ...permissions } = permissionEffects(steps, evidence.accountStates);
  const effects = {
    traced: trace !== undefined,
    measured: measurement !== undefined,
    ...(unmeasured !== undefined && { why_unmeasured: unmeasured }),
    unseen: unseenCalls(steps, evidence),
    transfers: payments.map(({ contract, from, to, amount }) => ({
      contract,
      from,
      to,
      quantity: formatAmount(amount),
    })),
    balances: balanceChanges(holdings),
    rows: rowChanges(measurement, evidence.schemas, schemas),
    not_compared: uncomparedTables(measurement),
    ram: ramChanges(trace),
    ...permissions,
  };
  return { effects, payments, holdings, permissions: ofSteps };
}
