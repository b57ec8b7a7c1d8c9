import { about } from './finding.js';
import type { Facts, Finding } from './finding.js';

export function privilege({ effects }: Facts): Finding[] {
  return effects.privileges.map((change) =>
    change.privileged
      ? about(
          change,
          'privilege_granted',
          `makes ${change.account} privileged (setpriv): its code can then act for any account`,
        )
      : about(change, 'privilege_removed', `takes the privilege from ${change.account} (setpriv)`),
  );
}
