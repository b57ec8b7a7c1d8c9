import { settingsIn } from '../../activity/queue/planned-effects.js';
import type { Origin } from '../steps/origin.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

/** A signer who has checked the first change may assume that it is the final one. */
export function overwritten({ steps }: Facts): Finding[] {
  const lastSet = new Map<string, Origin>();
  return steps.flatMap((step) =>
    settingsIn(step.action).flatMap(({ words: thing }) => {
      const earlier = lastSet.get(thing);
      lastSet.set(thing, step.origin);
      if (!earlier) return [];
      const words = `overwrites action ${earlier.place}'s change to ${thing}. Only the last version remains, so check that it is the version you want`;
      return about(step.origin, 'overwritten', words);
    }),
  );
}
