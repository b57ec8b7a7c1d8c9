// Weight counting, for the client and the emulator alike. It takes the chain's steps in the chain's order,
// because with cycles and a depth limit another order can give another answer.
import { findPermission, splitLevel } from './permissions.js';
import type { Authority, Directory, Level } from './permissions.js';

export interface AuthorityLimits {
  maxAuthorityDepth: number;
  /** In seconds. A delay of this length meets every wait. */
  maxTransactionDelay: number;
}

/** What is offered to meet a permission. */
export interface Offer {
  levels: { has(level: Level): boolean };
  keys?: { has(key: string): boolean };
  delay: number;
}

type MemberKind =
  | { kind: 'wait'; seconds: number }
  | { kind: 'key'; key: string }
  | { kind: 'account'; level: Level; tally?: Tally };

export type Member = MemberKind & { weight: number; counted: boolean };

/** How far one permission is met. */
export interface Tally {
  level: Level;
  satisfied: boolean;
  /** The level itself was offered, so its members were not weighed. */
  direct: boolean;
  threshold: number;
  weight: number;
  members: Member[];
}

/** Heaviest first; among equals waits, then keys, then accounts. */
function membersOf({ waits, keys, accounts }: Authority): Member[] {
  const members: Member[] = [
    ...waits.map((wait) => ({ kind: 'wait' as const, ...wait, counted: false })),
    ...keys.map((key) => ({ kind: 'key' as const, ...key, counted: false })),
    ...accounts.map((account) => ({ kind: 'account' as const, ...account, counted: false })),
  ];
  return members.sort((a, b) => b.weight - a.weight);
}

export function weigh(root: Level, offer: Offer, directory: Directory, limits: AuthorityLimits): Tally {
  const delay = offer.delay >= limits.maxTransactionDelay ? Infinity : offer.delay;
  // Each permission is weighed once. While that goes on it stands as unmet, which ends cycles.
  const settled = new Map<Level, boolean>();
  const isOffered = (level: Level): boolean =>
    offer.levels.has(level) || offer.levels.has(`${splitLevel(level).actor}@`);

  function tally(level: Level, authority: Authority, depth: number): Tally {
    settled.set(level, false);
    const members = membersOf(authority);
    let weight = 0;
    for (const member of members) {
      // Past the threshold the chain stops. We still mark what is known, but open nothing new.
      const mayOpen = weight < authority.threshold && depth < limits.maxAuthorityDepth;
      member.counted = isMet(member, mayOpen, depth);
      if (member.counted) weight += member.weight;
    }
    const satisfied = weight >= authority.threshold;
    settled.set(level, satisfied);
    return { level, satisfied, direct: false, threshold: authority.threshold, weight, members };
  }

  function isMet(member: Member, mayOpen: boolean, depth: number): boolean {
    if (member.kind === 'wait') return delay >= member.seconds;
    if (member.kind === 'key') return offer.keys?.has(member.key) ?? false;
    if (isOffered(member.level)) return true;
    const known = settled.get(member.level);
    if (known !== undefined) return known;
    const permission = mayOpen ? findPermission(directory, member.level) : undefined;
    if (permission) member.tally = tally(member.level, permission.authority, depth + 1);
    return member.tally?.satisfied ?? false;
  }

  const authority = findPermission(directory, root)?.authority;
  const direct = isOffered(root);
  if (authority && !direct) return tally(root, authority, 1);
  const threshold = authority?.threshold ?? 1;
  return { level: root, satisfied: direct, direct, threshold, weight: direct ? threshold : 0, members: [] };
}
