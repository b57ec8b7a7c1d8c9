import type { Facts } from './facts.js';
import { finding } from './finding.js';
import type { Finding } from './finding.js';

/** Nobody can meet a permission any more. */
export function lockout({ effects }: Facts): Finding[] {
  return (effects.access ?? []).flatMap(({ action, level, locked }) => {
    if (!locked) return [];
    const remedy = locked.repair ? `Only ${locked.repair} could repair it.` : 'That cannot be undone.';
    return finding('locked_out', action, `Afterwards nobody can meet ${level}. ${remedy}`);
  });
}
