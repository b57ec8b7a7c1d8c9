import type { Level } from '../../antelope/authority/permissions.js';
import type { Member, Tally } from '../../antelope/authority/tally.js';
import { formatDuration } from '../../antelope/time.js';
import type { Review } from '../types.js';
import { indented, line } from './lines.js';
import type { Line, Tone } from './lines.js';

// If a permission has more signers than this, the short review groups them by status.
const FEW = 6;

const STATUS_WORDS = {
  approved: 'approved',
  invalidated: 'invalidated, not counted',
  requested: 'has not approved',
  declined: 'declined or withdrew',
};

function weightWords({ weight, threshold, satisfied, direct }: Tally): string {
  if (direct) return 'approved directly by this permission';
  return `weight ${weight} of ${threshold}${satisfied ? '' : `, short by ${threshold - weight}`}`;
}

/** A permission that lists only keys has no tree to show, because keys sign off chain. */
const hasTree = (tally?: Tally): tally is Tally => tally?.members.some(({ kind }) => kind !== 'key') ?? false;

class Tree {
  private readonly statuses: Map<Level, keyof typeof STATUS_WORDS>;
  private readonly printed = new Set<Level>();

  constructor(
    { approvals, declined }: Review,
    private readonly full: boolean,
  ) {
    this.statuses = new Map(approvals.map(({ level, status }) => [level, status]));
    for (const level of declined) this.statuses.set(level, 'declined');
  }

  rootLines(tally: Tally): Line[] {
    const isInvalidated = this.statuses.get(tally.level) === 'invalidated';
    const [again, below] = this.open(tally);
    const text = `${tally.level}: ${weightWords(tally)}${again}${isInvalidated ? `; its own approval is ${STATUS_WORDS.invalidated}` : ''}`;
    return [line(text, 0, tally.satisfied ? 'good' : undefined), ...indented(below)];
  }

  /** Each permission's signers are printed only once. */
  private open(tally: Tally): [again: string, lines: Line[]] {
    if (!hasTree(tally)) return ['', []];
    if (this.printed.has(tally.level)) return [' (signers listed above)', []];
    this.printed.add(tally.level);
    const isGrouped = !this.full && tally.members.length > FEW;
    const groups = new Map<string, { member: Member; levels: Level[] }>();
    const lines = tally.members.flatMap((member) => {
      // When signers are grouped, a signer's own signers are shown only after one of them has approved.
      if (!isGrouped || member.kind !== 'account' || (member.tally?.weight ?? 0) > 0) {
        return this.memberLines(member);
      }
      const key = `+${member.weight} each, ${this.statusWords(member) ?? (member.counted ? 'counted' : 'not requested')}`;
      groups.set(key, { member, levels: [...(groups.get(key)?.levels ?? []), member.level] });
      return [];
    });
    const grouped = [...groups]
      .sort(([, a], [, b]) => Number(b.member.counted) - Number(a.member.counted))
      .map(([key, { member, levels }]) => entry(member, `${key} (${levels.length}): ${shortNames(levels)}`));
    return ['', [...grouped, ...lines]];
  }

  private statusWords({ level, counted }: { level: Level; counted: boolean }): string | undefined {
    const status = this.statuses.get(level);
    if (counted && status === 'requested') return 'counted through its own signers';
    return status && STATUS_WORDS[status];
  }

  private memberLines(member: Member): Line[] {
    const weight = `+${member.weight}`;
    if (member.kind === 'key') return [entry(member, `${weight} key ${member.key}`)];
    if (member.kind === 'wait') {
      return [entry(member, `${weight} a wait of ${formatDuration(member.seconds)}`)];
    }
    const { level, tally, counted } = member;
    const [again, below] = tally ? this.open(tally) : ['', []];
    const ownStatus = this.statusWords(member) ?? (hasTree(tally) || counted ? '' : 'not requested');
    const words = [ownStatus, hasTree(tally) ? weightWords(tally) + again : ''].filter(Boolean).join('; ');
    const tone = /invalidated|declined/.test(ownStatus) ? 'warning' : undefined;
    return [entry(member, `${weight} ${level}${words && `: ${words}`}`, tone), ...indented(below, 2)];
  }
}

function entry({ counted }: Member, text: string, tone?: Tone): Line {
  return line(`[${counted ? 'x' : ' '}] ${text}`, 0, counted ? 'good' : tone);
}

/** As on the command line, a bare account means its `active`. */
function shortNames(levels: readonly Level[]): string {
  return levels.map((level) => level.replace(/@active$/, '')).join(', ');
}

export function approvalLines(review: Review, full: boolean): Line[] {
  const tree = new Tree(review, full);
  const outsiders = Object.keys(STATUS_WORDS).flatMap((status) => {
    const levels = review.approvals
      .filter((each) => !each.member && each.status === status)
      .map(({ level }) => level);
    const names = levels.length > FEW && !full ? shortNames(levels) : levels.join(', ');
    return levels.length > 0
      ? line(`${names}: ${status}, but not a current signer, so not counted`, 0, 'warning')
      : [];
  });
  const { can_pass: canPass, could_complete: candidates } = review;
  // A long list would only repeat the group of signers who have not approved, which is printed above.
  const isWorthListing = canPass && candidates.length > 0 && (full || candidates.length <= FEW);
  return [
    ...review.permissions.flatMap((tally) => tree.rootLines(tally)),
    ...outsiders,
    ...(isWorthListing
      ? [
          line(
            `Can still approve: ${candidates.map((level) => (review.declined.includes(level) ? `${level} (declined or withdrew)` : level)).join(', ')}`,
          ),
        ]
      : []),
  ];
}
