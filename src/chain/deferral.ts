// Older builds of eosio.msig and eosio.wrap do not run a transaction at `exec`, but schedule it.
import type { Action } from '@wharfkit/antelope';
import type { Schema } from '../antelope/codec/schema.js';
import { withinBudget } from './budget.js';
import type { TracedAction } from './trace.js';
import type { ChainView } from './view.js';

// As a wasm's import section has it.
const IMPORT = '\x03env\x0dsend_deferred';

/** Whether the account's code can schedule a transaction. Undefined if the node does not serve code. */
function canDefer(view: ChainView, account: string): Promise<boolean | undefined> {
  return view.once(`defers ${account}`, async () => (await view.code(account))?.includes(IMPORT));
}

/** Where the code cannot be read, one that takes an `executer`, as those two do, is taken to defer. */
export async function mayDefer(view: ChainView, account: string): Promise<boolean> {
  const takesExecuter = (schema?: Schema) =>
    Boolean(schema?.abi.getStruct('exec')?.fields.some(({ name }) => name === 'executer'));
  return (await canDefer(view, account)) ?? view.schema(account).then(takesExecuter, () => true);
}

/**
 * The contracts whose `exec` among these actions, or among those that they send, only schedules. Any contract can
 * import `send_deferred`, so only the trusted ones and the privileged ones are considered.
 */
export async function schedulers(
  view: ChainView,
  actions: readonly Action[],
  traced: readonly TracedAction[] = [],
  trusted: readonly string[] = [],
): Promise<string[]> {
  const execs = [...actions, ...traced.map(({ action }) => action)].filter(({ name }) => name.equals('exec'));
  // One that was seen to send inline does not defer.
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

/** Those of the contracts that could schedule a transaction which this chain would run. */
export async function ableToDefer(view: ChainView, contracts: readonly string[]): Promise<string[]> {
  if (contracts.length === 0 || (await dropsDeferred(view))) return [];
  const answers = await Promise.all(contracts.map((contract) => canDefer(view, contract)));
  return contracts.filter((_, i) => answers[i]);
}

/** True if it is known that this chain runs nothing deferred. Leap 5 and Spring never do, even before the feature. */
export function dropsDeferred(view: ChainView): Promise<boolean> {
  type Features = { activated_protocol_features: { specification: { value: string }[] }[] };
  const disables = ({ activated_protocol_features: features }: Features) =>
    features.some(({ specification }) => specification[0]?.value === 'DISABLE_DEFERRED_TRXS_STAGE_1');
  return view.once(
    'drops deferred',
    async () =>
      (await view.info()).isOld === false ||
      Boolean(await view.readIfServed('get_activated_protocol_features', { limit: 1000 }, disables)),
  );
}
