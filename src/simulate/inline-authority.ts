// A node's dry run accepts an inline action that its sender has no authority to send, so that authority is checked here.
import { AuthorityCheck, declaredLevels } from '../antelope/authority/check.js';
import { applyChange, changeOf } from '../antelope/authority/changes.js';
import type { AccountState } from '../antelope/authority/changes.js';
import { splitLevel } from '../antelope/authority/permissions.js';
import type { AuthorityLimits } from '../antelope/authority/tally.js';
import { withinBudget } from '../chain/budget.js';
import { loadAffectedAccounts } from '../chain/affected-accounts.js';
import type { TracedAction } from '../chain/trace.js';
import type { ChainView } from '../chain/view.js';

/** A reason why the actions would fail for real, although the dry run passed. */
export interface PossibleFailure {
  /** False if the actions may still succeed. */
  isCertain: boolean;
  reason: string;
}

/** The chain checks an inline action when it is sent, which is after its parent runs and before any sibling runs. */
function firstRefused(
  trace: readonly TracedAction[],
  start: ReadonlyMap<string, AccountState>,
  limits: AuthorityLimits,
): TracedAction | undefined {
  const accountStates = new Map(start);
  const sentBy = new Map<TracedAction | undefined, TracedAction[]>(trace.map((each) => [each, []]));
  for (const each of trace) sentBy.get(each.parent)?.push(each);
  const isAllowed = ({ action, sender = '' }: TracedAction) =>
    accountStates.get(sender)?.privileged ||
    new AuthorityCheck([action], accountStates, limits).accepts({
      levels: new Set([`${sender}@eosio.code`]),
      delay: 0,
    });
  for (const parent of trace) {
    const change = changeOf(parent.action);
    if (change) applyChange(accountStates, change);
    const refused = sentBy.get(parent)?.find((each) => !isAllowed(each));
    if (refused) return refused;
  }
  return undefined;
}

/** Undefined if every inline action in the trace has the authority that it declares. */
export async function checkInlineAuthority(
  view: ChainView,
  trace: readonly TracedAction[],
): Promise<PossibleFailure | undefined> {
  const inlines = trace.filter(({ parent }) => parent);
  if (inlines.length === 0) return undefined;
  const changes = trace.flatMap(({ action }) => changeOf(action) ?? []);
  const declared = declaredLevels(inlines.map(({ action }) => action));
  const names = new Set([
    ...inlines.map(({ sender = '' }) => sender),
    ...declared.map((level) => splitLevel(level).actor),
  ]);
  for (const { kind, account } of changes) if (kind === 'account') names.delete(account);

  // An eosio.code permission is nearly always listed directly, so nested signers are fetched only if this check fails.
  const accounts = await Promise.all(
    [...names].map(async (name) => [name, await withinBudget(view.account(name))] as const),
  );
  const direct = new Map(accounts.flatMap(([name, account]) => (account ? [[name, account] as const] : [])));
  const limits = await view.limits();
  if (!firstRefused(trace, direct, limits)) return undefined;
  const { accountStates, isComplete } = await loadAffectedAccounts(view, changes, declared);
  const refused = firstRefused(trace, new Map([...direct, ...accountStates]), limits);
  if (!refused) return undefined;

  const { action, sender } = refused;
  const levels = declaredLevels([action]).join(', ');
  const isCertain =
    isComplete &&
    !view.connection.budget?.isExceeded &&
    (!limits.assumed ||
      firstRefused(trace, new Map([...direct, ...accountStates]), {
        ...limits,
        maxAuthorityDepth: Infinity,
      }) !== undefined);
  const verdict = isCertain
    ? 'does not satisfy that authorization'
    : 'may not satisfy that authorization. Not all of the signers could be checked';
  return {
    isCertain,
    reason: `${sender} sends ${action.account}::${action.name} as ${levels}, but ${sender}@eosio.code ${verdict}`,
  };
}
