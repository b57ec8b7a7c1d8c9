// Counts weights against thresholds, for both the client and the emulator. It follows the chain's steps in the
// chain's order, because with cycles and a depth limit a different order can give a different answer.
import { findPermission, splitLevel } from './permissions.js';
import type { Authority, Directory, Level } from './permissions.js';

export interface AuthorityLimits {
  maxAuthorityDepth: number;
  /** In seconds. A delay of this length meets every wait. */
  maxTransactionDelay: number;
}

/** The approvals, signing keys and delay that are provided to satisfy a permission. */
export interface ProvidedAuth {
  levels: { has(level: Level): boolean };
  keys?: { has(key: string): boolean };
  /** In seconds. */
  delay: number;
}

type MemberKind =
  | { kind: 'wait'; seconds: number }
  | { kind: 'key'; key: string }
  | {
      kind: 'account';
      level: Level;
      /** The tally of this permission's own signers. It is present only where the check looked at those signers. */
      tally?: Tally;
    };

/** A key, permission or wait that a permission lists. */
export type Member = MemberKind & {
  weight: number;
  /** True if this entry is satisfied, so its weight is included in the tally. */
  counted: boolean;
};

/** How much weight one permission has, compared with its threshold. */
export interface Tally {
  /** The permission, written `account@permission`. */
  level: Level;
  /** True if the weight meets the threshold. */
  satisfied: boolean;
  /** True if the permission itself approved. Its signers are then not checked, and `members` is empty. */
  direct: boolean;
  threshold: number;
  /** The total weight of the entries that count. */
  weight: number;
  /** The permission's keys, accounts and waits, with the highest weight first. */
  members: Member[];
}

/** The highest weight comes first. Among equal weights the order is waits, keys, accounts. */
function membersInChainOrder({ waits, keys, accounts }: Authority): Member[] {
  const members: Member[] = [
    ...waits.map((wait) => ({ kind: 'wait' as const, ...wait, counted: false })),
    ...keys.map((key) => ({ kind: 'key' as const, ...key, counted: false })),
    ...accounts.map((account) => ({ kind: 'account' as const, ...account, counted: false })),
  ];
  return members.sort((a, b) => b.weight - a.weight);
}

export function tallyPermission(
  root: Level,
  provided: ProvidedAuth,
  directory: Directory,
  limits: AuthorityLimits,
): Tally {
  const delay = provided.delay >= limits.maxTransactionDelay ? Infinity : provided.delay;
  // Each permission is checked once. It counts as unsatisfied while its check is in progress, which ends cycles.
  const settled = new Map<Level, boolean>();
  const isOffered = (level: Level): boolean =>
    provided.levels.has(level) || provided.levels.has(`${splitLevel(level).actor}@`);

  function tally(level: Level, authority: Authority, depth: number): Tally {
    settled.set(level, false);
    const members = membersInChainOrder(authority);
    let weight = 0;
    for (const member of members) {
      // The chain stops at the threshold. We still mark the remaining signers, but check no more nested permissions.
      const mayDescend = weight < authority.threshold && depth < limits.maxAuthorityDepth;
      member.counted = isMet(member, mayDescend, depth);
      if (member.counted) weight += member.weight;
    }
    const satisfied = weight >= authority.threshold;
    settled.set(level, satisfied);
    return { level, satisfied, direct: false, threshold: authority.threshold, weight, members };
  }

  function isMet(member: Member, mayDescend: boolean, depth: number): boolean {
    if (member.kind === 'wait') return delay >= member.seconds;
    if (member.kind === 'key') return provided.keys?.has(member.key) ?? false;
    if (isOffered(member.level)) return true;
    const known = settled.get(member.level);
    if (known !== undefined) return known;
    const permission = mayDescend ? findPermission(directory, member.level) : undefined;
    if (permission) member.tally = tally(member.level, permission.authority, depth + 1);
    return member.tally?.satisfied ?? false;
  }

  const authority = findPermission(directory, root)?.authority;
  const direct = isOffered(root);
  if (authority && !direct) return tally(root, authority, 1);
  const threshold = authority?.threshold ?? 1;
  return { level: root, satisfied: direct, direct, threshold, weight: direct ? threshold : 0, members: [] };
}
