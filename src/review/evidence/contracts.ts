// Reads the contracts that the actions call. Each ABI can reveal more actions, so it repeats until none is missing.
import type { Action } from '@wharfkit/antelope';
import { SYSTEM, systemData } from '../../antelope/abi/system.js';
import type { Schema } from '../../antelope/codec/schema.js';
import { hasMemo } from '../../antelope/tokens.js';
import { withinBudget } from '../../chain/budget.js';
import { ownTokenContracts } from '../../chain/tokens.js';
import type { Store } from '../../msig/store.js';
import type { MsigContext } from '../../msig/context.js';
import { multisigAt } from '../../msig/trust.js';
import type { Simulation } from '../../simulate/types.js';
import { walk } from '../steps/walk.js';
import type { Step } from '../steps/walk.js';
import type { ActionEvidence, Schemas } from './types.js';

/** The accounts whose code or ABI the action calls or replaces. */
export function contractsIn(action: Action): string[] {
  const replaced = systemData('setcode', action) ?? systemData('setabi', action);
  return [action.account, ...(replaced ? [replaced.account] : [])].map(String);
}

/** The accounts whose privilege decides how the step is judged. */
function judgedByPrivilege({ action, contract, name, hasRun, transfer }: Step): string[] {
  const replaced = systemData('setcode', action)?.account;
  if (replaced) return [String(replaced)];
  return name === 'exec' || (!hasRun && !transfer && contract !== SYSTEM) ? [contract] : [];
}

// Without a measurement, each recipient takes a request.
const MAX_RECIPIENTS_ASKED = 50;

/** The recipients that get no memo and may have a contract. */
function recipientsToRead(steps: readonly Step[], { measurement }: Simulation): string[] {
  const recipients = steps.flatMap(({ transfer, isSendersOwn }) =>
    transfer && !isSendersOwn && !hasMemo(transfer) ? transfer.to : [],
  );
  if (!measurement) return [...new Set(recipients)].slice(0, MAX_RECIPIENTS_ASKED);
  const withCode = new Set([...measurement.areas, ...measurement.skipped].map(({ contract }) => contract));
  return recipients.filter((name) => withCode.has(name));
}

export interface Contracts {
  evidence: ActionEvidence;
  steps: Step[];
  stores: ReadonlyMap<string, Store>;
}

/** @param inForce ABIs that an earlier action sets. They are used instead of the ABIs on the chain. */
export async function readContracts(
  context: MsigContext,
  given: Pick<ActionEvidence, 'actions' | 'outer' | 'simulation'>,
  inForce: Schemas = new Map(),
): Promise<Contracts> {
  const { view } = context;
  const schemas = new Map<string, Schema | undefined>(inForce);
  const codeHashes = new Map<string, string | null>();
  const privileged = new Set<string>();
  const stores = new Map<string, Store>();
  const tokens = await ownTokenContracts(view);

  async function readCode(name: string): Promise<void> {
    const deployment = await view.deployment(name);
    codeHashes.set(name, deployment?.hasCode ? deployment.codeHash : null);
    if (!schemas.has(name)) schemas.set(name, await view.schema(name));
    const store = await multisigAt(context, name);
    if (store) stores.set(name, store);
  }

  async function readPrivilege(name: string): Promise<void> {
    if ((await view.deployment(name)) && (await view.account(name))?.privileged) privileged.add(name);
  }

  const [askedCode, askedPrivilege] = [new Set<string>(), new Set<string>()];
  const unasked = (asked: Set<string>, names: string[]) =>
    names.filter((name) => !asked.has(name) && asked.add(name));
  // A contract that was only notified has rows to decode too.
  const measured = given.simulation.measurement?.tables.map(({ contract }) => contract) ?? [];
  for (;;) {
    const multisigs = new Map([...stores].map(([name, { checksHash }]) => [name, { checksHash }]));
    const evidence = { ...given, schemas, codeHashes, privileged, multisigs, ownTokens: tokens };
    const { steps } = walk(evidence);
    const codes = unasked(askedCode, [
      ...steps.flatMap(({ action }) => contractsIn(action)),
      ...measured,
      ...recipientsToRead(steps, given.simulation),
    ]);
    // Whether a step is a transfer depends on its ABI, so the privileges are read after the ABIs.
    const reads =
      codes.length > 0
        ? codes.map(readCode)
        : unasked(askedPrivilege, steps.flatMap(judgedByPrivilege)).map(readPrivilege);
    if (reads.length === 0) return { evidence, steps, stores };
    await Promise.all(reads.map(withinBudget));
  }
}
