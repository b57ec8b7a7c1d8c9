import { changeOf } from '../../antelope/authority/ledger.js';
import type { Origin } from '../steps/origin.js';
import { linkWords } from '../words.js';
import type { Facts } from './facts.js';
import { about } from './finding.js';
import type { Finding } from './finding.js';

/** The names of what the step sets. */
function thingsSetBy({ action, reviewed: { code, deployment } }: Facts['steps'][number]): string[] {
  if (deployment) return [`the ${code ? 'code' : 'ABI'} of ${deployment.account}`];
  const change = changeOf(action);
  switch (change?.kind) {
    case 'permission':
      return [`the permission ${change.level}`];
    case 'account':
      return ['owner', 'active'].map((name) => `the permission ${change.account}@${name}`);
    case 'link':
      return [`the link of ${change.account} for ${linkWords(change.link)}`];
    default:
      return [];
  }
}

/** A signer who has checked the first change may take it for the one that lasts. */
export function overwritten({ steps }: Facts): Finding[] {
  const lastSet = new Map<string, Origin>();
  return steps.flatMap((step) =>
    thingsSetBy(step).flatMap((thing) => {
      const earlier = lastSet.get(thing);
      lastSet.set(thing, step.origin);
      if (!earlier) return [];
      const words = `overwrites action ${earlier.place}'s change to ${thing}. Only the last version remains, so check that one`;
      return about(step.origin, 'overwritten', words);
    }),
  );
}
