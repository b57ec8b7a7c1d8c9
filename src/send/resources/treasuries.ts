// The accounts that never pay a fee, and in whose name nothing may be added to a transaction.
import type { Action } from '@wharfkit/antelope';
import { actorsOf } from '../../antelope/action.js';
import type { AuthorityCheck } from '../../antelope/authority/check.js';
import { isCodeLevel, splitLevel } from '../../antelope/authority/permissions.js';
import type { Authority } from '../../antelope/authority/permissions.js';
import { unwrapped } from '../../antelope/wrappers.js';
import { proposalNamedIn, transactionProposedBy } from '../../msig/actions.js';
import { Store } from '../../msig/store.js';
import type { Target } from '../../msig/target.js';

/** One person's account can have a second key or list one other account, as those of Cloud Wallet do. */
function isShared(account: string, { threshold, keys, accounts }: Authority): boolean {
  const others = accounts.filter(({ level }) => !isCodeLevel(level) && splitLevel(level).actor !== account);
  const members = [...keys, ...others];
  return others.length > 1 || (members.length > 2 && members.every(({ weight }) => weight < threshold));
}

async function proposedBy(target: Target, action: Action): Promise<Action[]> {
  if (!action.account.equals(target.contract)) return [];
  if (action.name.equals('propose')) return transactionProposedBy(action)?.transaction.actions ?? [];
  const id = proposalNamedIn(action);
  return (id && (await (await Store.open(target)).find(id))?.transaction?.actions) ?? [];
}

/** Each with the reason: a proposal in the actions acts for it, or it signs them and has several members. */
export async function treasuriesOf(
  target: Target,
  { actions, directory }: AuthorityCheck,
): Promise<Map<string, string>> {
  const proposed = await Promise.all(actions.map((action) => proposedBy(target, action)));
  const shared = actions
    .flatMap(actorsOf)
    .filter((name) =>
      [...(directory.get(name)?.permissions.values() ?? [])].some(({ authority }) =>
        isShared(name, authority),
      ),
    );
  return new Map([
    ...shared.map((name) => [name, 'several members control'] as const),
    ...unwrapped(proposed.flat())
      .flatMap(actorsOf)
      .map((name) => [name, 'the proposal acts for'] as const),
  ]);
}
