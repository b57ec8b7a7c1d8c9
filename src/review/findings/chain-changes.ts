import { listed } from '../../antelope/text.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

export function chainChanges({ steps }: Facts): Finding[] {
  return steps.flatMap(({ origin, reviewed: { parameters, feature } }) => {
    if (feature !== undefined) {
      return about(
        origin,
        'chain_changed',
        `has eosio activate ${feature ?? 'a protocol feature that we do not know'}, for good`,
      );
    }
    const names = parameters?.map(({ name }) => name) ?? [];
    return names.length > 0 ? about(origin, 'chain_changed', `has eosio set ${listed(names)}`) : [];
  });
}
