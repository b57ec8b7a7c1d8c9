import { listed } from '../../antelope/text.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

export function chainChanges({ steps }: Facts): Finding[] {
  return steps.flatMap(({ origin, reviewed: { parameters, feature } }) => {
    if (feature !== undefined) {
      const name = feature ? `the protocol feature ${feature}` : 'an unknown protocol feature';
      return about(
        origin,
        'chain_changed',
        `activates ${name} for the whole chain. This cannot be undone, so check that the chain is ready`,
      );
    }
    const names = parameters?.map(({ name }) => name) ?? [];
    if (names.length === 0) return [];
    const words = `sets the chain's ${listed(names)}. Check each new value, because it applies to the whole chain`;
    return about(origin, 'chain_changed', words);
  });
}
