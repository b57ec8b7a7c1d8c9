// In older builds of eosio.msig and eosio.wrap, `exec` does not run the transaction. It schedules a deferred one.
import type { Action } from '@wharfkit/antelope';
import type { Schema } from '../antelope/codec/schema.js';
import { withinBudget } from './budget.js';
import type { TracedAction } from './trace.js';
import type { ChainView } from './view.js';

// The bytes with which a wasm's import section names `send_deferred`.
const IMPORT = '\x03env\x0dsend_deferred';

/** Whether the account's code can schedule a transaction. Undefined if the node does not serve code. */
function canDefer(view: ChainView, account: string): Promise<boolean | undefined> {
  return view.cached(`defers ${account}`, async () => (await view.code(account))?.includes(IMPORT));
}

/** If the code cannot be read, assumes that a contract defers if its `exec` takes an `executer`, as eosio.msig's does. */
export async function mayDefer(view: ChainView, account: string): Promise<boolean> {
  const takesExecuter = (schema?: Schema) =>
    Boolean(schema?.abi.getStruct('exec')?.fields.some(({ name }) => name === 'executer'));
  return (await canDefer(view, account)) ?? view.schema(account).then(takesExecuter, () => true);
}

/**
 * The contracts whose `exec` only schedules a transaction, among these actions and the inline actions that they send.
 * Any contract can import `send_deferred`, so only trusted and privileged contracts are considered.
 */
export async function deferringContracts(
  view: ChainView,
  actions: readonly Action[],
  traced: readonly TracedAction[] = [],
  trusted: readonly string[] = [],
): Promise<string[]> {
  const execs = [...actions, ...traced.map(({ action }) => action)].filter(({ name }) => name.equals('exec'));
  // A contract whose `exec` sent an inline action does not defer.
  const senders = new Set(
    traced.flatMap(({ parent }) => (parent?.action.name.equals('exec') ? String(parent.action.account) : [])),
  );
  const suspects = [...new Set(execs.map(({ account }) => String(account)))].filter(
    (account) => !senders.has(account),
  );
  const isScheduler = async (account: string) =>
    (trusted.includes(account) || (await view.account(account))?.privileged) && mayDefer(view, account);
  const defers = await Promise.all(suspects.map((account) => withinBudget(isScheduler(account))));
  return suspects.filter((_, i) => defers[i]);
}

/** The contracts, of those given, that could schedule a deferred transaction which this chain would run. */
export async function ableToDefer(view: ChainView, contracts: readonly string[]): Promise<string[]> {
  if (contracts.length === 0 || (await dropsDeferred(view))) return [];
  const answers = await Promise.all(contracts.map((contract) => canDefer(view, contract)));
  return contracts.filter((_, i) => answers[i]);
}

/**
 * True if this chain is known not to run deferred transactions. Leap 5 and Spring never run them, even before the
 * protocol feature that disables them is activated.
 */
export function dropsDeferred(view: ChainView): Promise<boolean> {
  type Features = { activated_protocol_features: { specification: { value: string }[] }[] };
  const disables = ({ activated_protocol_features: features }: Features) =>
    features.some(({ specification }) => specification[0]?.value === 'DISABLE_DEFERRED_TRXS_STAGE_1');
  return view.cached(
    'drops deferred',
    async () =>
      (await view.info()).isOld === false ||
      Boolean(await view.readIfServed('get_activated_protocol_features', { limit: 1000 }, disables)),
  );
}
