import { listed } from '../../antelope/text.js';
import { formatDuration } from '../../antelope/time.js';
import { accessWords, holderWords } from '../words.js';
import { finding } from './finding.js';
import type { Facts, Finding } from './finding.js';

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
