// What a review cannot see where there is no trace: whatever a called contract sends in turn.
import { SYSTEM } from '../../antelope/abi/system.js';
import { isCodeLevel, splitLevel } from '../../antelope/authority/permissions.js';
import type { Directory } from '../../antelope/authority/permissions.js';
import { AuthorityGraph } from '../../antelope/authority/reach.js';
import { transferIn } from '../../antelope/tokens.js';
import type { ChainView } from '../../chain/view.js';
import { isMultisigAction } from '../targets.js';
import type { Step } from '../walk.js';
import type { Unseen } from './types.js';

/** @param directory The declared permissions and their members. */
export async function unseenCalls(
  view: ChainView,
  steps: readonly Step[],
  directory: Directory,
): Promise<Unseen[]> {
  const untraced = steps.filter(({ traced, runsContents }) => !traced && !runsContents);
  if (untraced.length === 0) return [];
  const granted = new Set(
    new AuthorityGraph(directory).members.filter(isCodeLevel).map((level) => splitLevel(level).actor),
  );
  const calls = untraced.map(async ({ action, origin, reviewed: { account, name } }): Promise<Unseen> => {
    const transfer = transferIn(action);
    const isOrdinary = transfer !== undefined || account === SYSTEM || (await isMultisigAction(view, action));
    // A transfer also runs the code of its recipient.
    const hasGrant = transfer
      ? granted.has(account) || granted.has(transfer.to)
      : !isOrdinary && granted.has(account);
    const hasPrivilege = !isOrdinary && (await view.account(account))?.privileged;
    const power = hasPrivilege ? 'privilege' : hasGrant ? 'grant' : 'none';
    return { ...origin, call: `${account}::${name}`, power, is_known: isOrdinary };
  });
  return Promise.all(calls);
}
