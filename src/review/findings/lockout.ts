import type { Facts } from './facts.js';
import { finding } from './finding.js';
import type { Finding } from './finding.js';

/** Reports a permission whose threshold nobody can meet any more. */
export function lockout({ effects }: Facts): Finding[] {
  return (effects.access ?? []).flatMap(({ action, level, locked }) => {
    if (!locked) return [];
    const remedy = locked.repair
      ? `Only ${locked.repair} could repair the permission.`
      : 'This cannot be undone.';
    const text = `After execution, nobody can meet the threshold of ${level}. ${remedy} Check its signers and their weights.`;
    return finding('locked_out', action, text);
  });
}
