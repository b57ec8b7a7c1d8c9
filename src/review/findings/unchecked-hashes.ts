import { titleOf } from '../../msig/actions.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

/** A proposer can cancel a proposal and make a different one under the same name. Only a hash prevents that. */
export function uncheckedHashes({ steps }: Facts): Finding[] {
  return steps.flatMap(({ origin, reviewed: { name, target } }) => {
    if (!target) return [];
    const { proposer, hash, bound_to: boundTo, unshown } = target;
    const call = `${name === 'exec' ? 'executes' : 'approves'} the proposal ${titleOf(target)}`;
    if (boundTo === null) {
      return about(
        origin,
        'unbound_target',
        `${call} without checking its hash. ${proposer} can replace that proposal with any other actions before this action runs. Sign only if you trust ${proposer}`,
      );
    }
    if (unshown) {
      const words = `${call}, which cannot be shown because ${unshown}. Find out what that proposal does before you sign`;
      return about(origin, 'unreadable', words);
    }
    if (hash === boundTo) return [];
    return about(
      origin,
      'unreadable',
      `${call} only if its hash is ${boundTo}. The proposal shown here has a different hash, but ${proposer} could replace it with a version that matches. Find out what that version does before you sign`,
    );
  });
}
