// Finds the accounts that must never pay a fee. No action may be added to a transaction on their behalf.
import type { Action } from '@wharfkit/antelope';
import { actorsOf } from '../../antelope/action.js';
import type { AuthorityCheck } from '../../antelope/authority/check.js';
import { isCodeLevel, splitLevel } from '../../antelope/authority/permissions.js';
import type { Authority } from '../../antelope/authority/permissions.js';
import { unwrapped } from '../../antelope/wrappers.js';
import { proposalNamedIn, transactionProposedBy } from '../../msig/actions.js';
import { Store } from '../../msig/store.js';
import type { MsigContext } from '../../msig/context.js';

/**
 * Whether several people share the account. One person's account can have a second key, or list one other account, as
 * Cloud Wallet's accounts do.
 */
function isShared(account: string, { threshold, keys, accounts }: Authority): boolean {
  const others = accounts.filter(({ level }) => !isCodeLevel(level) && splitLevel(level).actor !== account);
  const signers = [...keys, ...others];
  return others.length > 1 || (signers.length > 2 && signers.every(({ weight }) => weight < threshold));
}

async function proposedBy(context: MsigContext, action: Action): Promise<Action[]> {
  if (!action.account.equals(context.contract)) return [];
  if (action.name.equals('propose')) return transactionProposedBy(action)?.transaction.actions ?? [];
  const id = proposalNamedIn(action);
  return (id && (await (await Store.open(context)).find(id))?.transaction?.actions) ?? [];
}

/** Maps each such account to the reason. Either a proposal acts for the account, or it signs and has several signers. */
export async function treasuriesOf(
  context: MsigContext,
  { actions, directory }: AuthorityCheck,
): Promise<Map<string, string>> {
  const proposed = await Promise.all(actions.map((action) => proposedBy(context, action)));
  const shared = actions
    .flatMap(actorsOf)
    .filter((name) =>
      [...(directory.get(name)?.permissions.values() ?? [])].some(({ authority }) =>
        isShared(name, authority),
      ),
    );
  return new Map([
    ...shared.map((name) => [name, 'several signers control'] as const),
    ...unwrapped(proposed.flat())
      .flatMap(actorsOf)
      .map((name) => [name, 'the proposal acts for'] as const),
  ]);
}
