import { listed } from '../../antelope/text.js';
import { formatDuration } from '../../antelope/time.js';
import { accessWords, holderWords } from '../words.js';
import type { Facts } from './facts.js';
import { finding } from './finding.js';
import type { Finding } from './finding.js';

/** Reports anyone who gains the power to act alone. That is no risk in a new account, which has nothing to lose. */
export function control({ effects }: Facts): Finding[] {
  return (effects.access ?? []).flatMap((change) => {
    const { action, gains_alone: holders, is_new: isNew } = change;
    const anyone = holders.find(({ kind }) => kind === 'anyone');
    const named = isNew ? [] : holders.filter((holder) => holder !== anyone).map(holderWords);
    const whoCan = named.length > 0 && `${listed(named, 30)} can${named.length > 1 ? ' each' : ''}`;
    return [
      ...(anyone
        ? [
            finding(
              'open_to_anyone',
              action,
              `After execution, anyone can ${accessWords(change)} by waiting ${formatDuration(anyone.wait)}. No signer has to approve. Do not sign, unless you mean to give that power to everyone.`,
            ),
          ]
        : []),
      ...(whoCan
        ? [
            finding(
              'sole_control',
              action,
              `After execution, ${whoCan} ${accessWords(change)} without any other signer. Sign only if you mean to give one signer that power.`,
            ),
          ]
        : []),
    ];
  });
}

/** Reports new signers who need no current signer. One person can own them all, so this is as serious as sole control. */
export function takeover({ effects }: Facts): Finding[] {
  return (effects.access ?? []).flatMap((change) => {
    if (!change.new_majority) return [];
    const text = `After execution, the new signers ${listed(change.new_majority, 30)} can together ${accessWords(change)}, without any current signer. Check that you know who controls each of them.`;
    return finding('takeover', change.action, text);
  });
}
