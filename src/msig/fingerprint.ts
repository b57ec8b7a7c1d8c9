// Detects that a proposal was replaced. A name can be used again, even for the same transaction, and the rows do not
// record when they were created. But some changes to the rows can only come from a new proposal.
import type { Level } from '../antelope/authority/permissions.js';
import { hashOf } from './rows.js';
import type { ApprovalsRow } from './rows.js';
import type { Proposal } from './store.js';

export interface Fingerprint {
  hash: string;
  description: string;
  /** Every requested permission, whether it has approved or not. */
  levels: readonly Level[];
  /** The permissions that have approved, declined or withdrawn. This list only grows until the proposal ends. */
  voted: readonly Level[];
}

/** Returns no voters for a row in the 2018 format, because that format does not record a withdrawn approval. */
export function votersIn({ provided, declined, isOld }: ApprovalsRow): Level[] {
  return isOld ? [] : [...provided.map(({ level }) => level), ...declined];
}

export function fingerprintOf(proposal: Proposal): Fingerprint {
  const { description, approvals } = proposal;
  const levels = [...approvals.requested, ...approvals.provided.map(({ level }) => level)];
  return { hash: hashOf(proposal), description, levels, voted: votersIn(approvals) };
}

/** True if the earlier proposal has ended, and the later one is a new proposal with the same name. */
export function isReplaced(earlier: Fingerprint, later: Fingerprint): boolean {
  const fixed = ({ hash, description, levels }: Fingerprint) =>
    JSON.stringify([hash, description, [...new Set(levels)].sort()]);
  const voted = new Set(later.voted);
  return fixed(earlier) !== fixed(later) || earlier.voted.some((level) => !voted.has(level));
}
