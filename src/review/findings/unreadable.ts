import { isSendersOwn } from '../origin.js';
import { about, finding } from './finding.js';
import type { Facts, Finding } from './finding.js';

/** Something that would run cannot be shown. What a contract sends on its own authority alone risks nothing of ours. */
export function unreadable({ steps, effects }: Facts): Finding[] {
  const hidden = steps.flatMap(({ origin, reviewed, unshown }) =>
    unshown && !isSendersOwn(reviewed) ? about(origin, 'unreadable', unshown) : [],
  );
  if (effects.access) return hidden;
  const text = 'The permissions that it changes have too many members to work out who can act afterwards.';
  return [...hidden, finding('unreadable', null, text)];
}
