import { listed } from '../../antelope/text.js';
import { formatDuration } from '../../antelope/time.js';
import { accessWords, holderWords } from '../words.js';
import type { Facts } from './facts.js';
import { finding } from './finding.js';
import type { Finding } from './finding.js';

/** Someone can then do alone what they could not. Nothing is lost by that in an account that is new. */
export function control({ effects }: Facts): Finding[] {
  return (effects.access ?? []).flatMap((change) => {
    const { action, gains_alone: holders, is_new: isNew } = change;
    const anyone = holders.find(({ kind }) => kind === 'anyone');
    const named = isNew ? [] : holders.filter((holder) => holder !== anyone).map(holderWords);
    const who = named.length > 1 ? `each of ${listed(named, 30)}` : named[0];
    return [
      ...(anyone
        ? [
            finding(
              'open_to_anyone',
              action,
              `Afterwards anyone can ${accessWords(change)}, by waiting ${formatDuration(anyone.wait)}.`,
            ),
          ]
        : []),
      ...(who
        ? [finding('sole_control', action, `Afterwards ${who} can ${accessWords(change)} alone.`)]
        : []),
    ];
  });
}

/** New members need none of the present ones. One person can own many accounts, so that is as grave as sole control. */
export function takeover({ effects }: Facts): Finding[] {
  return (effects.access ?? []).flatMap((change) => {
    if (!change.new_majority) return [];
    const text = `Afterwards the new signers ${listed(change.new_majority, 30)} can together ${accessWords(change)}, without any current signer. Check that you know who controls each of them.`;
    return finding('takeover', change.action, text);
  });
}
