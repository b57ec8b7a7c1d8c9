// A proposal's name can be used again, even for the same transaction. The rows do not say when they were made, but
// some changes to them can only come from a new proposal.
import type { Level } from '../antelope/authority/permissions.js';
import { hashOf } from './rows.js';
import type { ApprovalsRow } from './rows.js';
import type { Proposal } from './store.js';

export interface Fingerprint {
  hash: string;
  description: string;
  /** Every requested permission, whether it has approved or not. */
  levels: readonly Level[];
  /** The permissions that have approved, declined or withdrawn. The rows keep a record of that until the proposal ends. */
  voted: readonly Level[];
}

/** The table of 2018 keeps no record of a withdrawn approval, so its rows give no voters. */
export function votersIn({ provided, declined, isOld }: ApprovalsRow): Level[] {
  return isOld ? [] : [...provided.map(({ level }) => level), ...declined];
}

export function fingerprintOf(proposal: Proposal): Fingerprint {
  const { description, approvals } = proposal;
  const levels = [...approvals.requested, ...approvals.provided.map(({ level }) => level)];
  return { hash: hashOf(proposal), description, levels, voted: votersIn(approvals) };
}

/** Whether the earlier proposal has ended, and the later one has taken its name. */
export function isReplaced(earlier: Fingerprint, later: Fingerprint): boolean {
  const fixed = ({ hash, description, levels }: Fingerprint) =>
    JSON.stringify([hash, description, [...new Set(levels)].sort()]);
  const voted = new Set(later.voted);
  return fixed(earlier) !== fixed(later) || earlier.voted.some((level) => !voted.has(level));
}
