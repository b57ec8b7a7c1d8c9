// Without a trace, a review cannot see the inline actions that a called contract sends.
import { SYSTEM } from '../../antelope/abi/system.js';
import { changeOf, codeSigners } from '../../antelope/authority/changes.js';
import type { Evidence } from '../evidence/types.js';
import { isMultisigCall } from '../steps/proposal-calls.js';
import type { Step } from '../steps/walk.js';
import type { UnseenCall } from './types.js';

export function unseenCalls(steps: readonly Step[], evidence: Evidence): UnseenCall[] {
  const untraced = steps.filter(
    ({ hasRun, contents, inline }) => !hasRun && contents.length + inline.length === 0,
  );
  if (untraced.length === 0) return [];
  // A proposal can itself give a contract the permission or the privilege that it then uses.
  const changes = steps.flatMap(({ action }) => changeOf(action) ?? []);
  const granted = codeSigners(
    evidence.directory,
    steps.map(({ action }) => action),
  );
  const promoted = changes.flatMap((change) =>
    change.kind === 'privilege' && change.privileged ? change.account : [],
  );
  const privileged = new Set([...evidence.privileged, ...promoted]);
  return untraced.map((step) => {
    const { contract, name, origin, transfer } = step;
    const isOrdinary = transfer !== undefined || contract === SYSTEM || isMultisigCall(step, evidence);
    // A transfer also runs the code of its recipient.
    const hasGrant = transfer
      ? granted.has(contract) || granted.has(transfer.to)
      : !isOrdinary && granted.has(contract);
    const power = !isOrdinary && privileged.has(contract) ? 'privilege' : hasGrant ? 'grant' : 'none';
    return { ...origin, call: `${contract}::${name}`, power, is_known: isOrdinary };
  });
}
