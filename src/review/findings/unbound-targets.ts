import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

/** Its proposer can cancel the other proposal, and put another under its name. */
export function unboundTargets({ steps }: Facts): Finding[] {
  return steps.flatMap(({ origin, reviewed: { name, target } }) => {
    if (!target) return [];
    const { proposer, proposal_name, hash, bound_to: boundTo, unshown } = target;
    const deed = `${name === 'exec' ? 'executes' : 'approves'} ${proposer}'s ${proposal_name}`;
    if (boundTo === null) {
      return about(
        origin,
        'unbound_target',
        `${deed} without a hash, so ${proposer} can swap it for anything before this runs`,
      );
    }
    if (unshown) return about(origin, 'unreadable', `${deed}, which cannot be shown: ${unshown}`);
    if (hash === boundTo) return [];
    return about(
      origin,
      'unreadable',
      `${deed} with the hash ${boundTo}, which is not that of the proposal shown. ${proposer} could put the other in its place`,
    );
  });
}
