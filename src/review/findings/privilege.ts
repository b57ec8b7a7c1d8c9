import { changeOf } from '../../antelope/authority/changes.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

function privilegeChanges({ effects }: Facts): Finding[] {
  return effects.privileges.map((change) =>
    change.privileged
      ? about(
          change,
          'privilege_granted',
          `makes ${change.account} privileged (setpriv). The code of ${change.account} can then act for any account. Check that you trust that code and whoever can replace it`,
        )
      : about(
          change,
          'privilege_removed',
          `removes the privileged status of ${change.account} (setpriv). Check that its contract works without that status`,
        ),
  );
}

/** Code that is set before the account becomes privileged is covered by the `privilege_granted` finding. */
function privilegedCode({ steps, privileged }: Facts): Finding[] {
  const promoted = new Set<string>();
  return steps.flatMap(({ origin, action, reviewed: { code, deployment } }) => {
    const change = changeOf(action);
    if (change?.kind === 'privilege' && change.privileged) promoted.add(change.account);
    const account = deployment?.account ?? '';
    if (!code || !(privileged.has(account) || promoted.has(account))) return [];
    const words =
      code.size > 0
        ? `puts new code on the privileged account ${account}. That code can act for any account, so check its hash`
        : `removes the contract from the privileged account ${account}. Check that nothing depends on it`;
    return about(origin, 'privileged_code', words);
  });
}

export function privilege(facts: Facts): Finding[] {
  return [...privilegeChanges(facts), ...privilegedCode(facts)];
}
