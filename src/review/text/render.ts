import type { Level } from '../antelope/authority/permissions.js';
import type { Member, Tally } from '../antelope/authority/weigh.js';
import { quote } from '../antelope/text.js';
import { formatDuration, formatRelative } from '../antelope/time.js';
import type { State } from '../proposals/standing.js';
import { indented, layOut, line } from './lines.js';
import type { Layout, Line, Tone } from './lines.js';
import { actionLines } from './render-actions.js';
import type { Review, ReviewedApproval } from './types.js';

export const STATE_TONES: Record<State, Tone | undefined> = {
  pending: undefined,
  waiting: 'warning',
  ready: 'good',
  expired: 'bad',
};

const STATUS_WORDS = {
  approved: 'approved',
  invalidated: 'invalidated, not counted',
  requested: 'has not approved',
};

type Approvals = ReadonlyMap<Level, ReviewedApproval>;

function section(title: string, body: Line[]): Line[] {
  return body.length > 0 ? [line(''), line(title, 0, 'heading'), ...indented(body)] : [];
}

function summaryLines(review: Review): Line[] {
  const when = (time: string) => `${time} (${formatRelative(Date.parse(time), Date.parse(review.now))})`;
  const fact = (label: string, text: string, tone?: Tone) => line(`${label.padEnd(13)}${text}`, 1, tone);
  const { description, delay_sec: delay, earliest_exec_time: earliest } = review;
  return [
    line(`Proposal ${review.proposal_name} by ${review.proposer}, on ${review.contract}`, 0, 'heading'),
    fact('Hash', review.hash),
    ...(description ? [fact('Description', quote(description))] : []),
    fact('State', review.state, STATE_TONES[review.state]),
    fact('Expires', when(review.expiration)),
    ...(delay > 0 ? [fact('Delay', `${formatDuration(delay)} after enough approvals`)] : []),
    ...(earliest ? [fact('Can run from', when(earliest))] : []),
    ...(review.cross_check?.outcome === 'agrees'
      ? [fact('Cross-check', 'a second node agrees', 'good')]
      : []),
  ];
}

function weightWords({ weight, threshold, satisfied, direct }: Tally): string {
  if (direct) return 'approved by that level itself';
  return `weight ${weight} of ${threshold}${satisfied ? '' : `, short by ${threshold - weight}`}`;
}

function memberLines(member: Member, approvals: Approvals): Line[] {
  const entry = (text: string, tone?: Tone) =>
    line(`[${member.counted ? 'x' : ' '}] +${member.weight} ${text}`, 0, member.counted ? 'good' : tone);
  if (member.kind === 'key') return [entry(`key ${member.key}`)];
  if (member.kind === 'wait') return [entry(`a wait of ${formatDuration(member.seconds)}`)];
  const status = approvals.get(member.level)?.status;
  const below = member.tally ? tallyMembers(member.tally, approvals) : [];
  const words = [
    ...(status ? [STATUS_WORDS[status]] : below.length === 0 && !member.counted ? ['not requested'] : []),
    ...(member.tally && below.length > 0 ? [weightWords(member.tally)] : []),
  ];
  return [
    entry(
      [member.level, words.join('; ')].filter(Boolean).join(': '),
      status === 'invalidated' ? 'warning' : undefined,
    ),
    ...indented(below, 2),
  ];
}

/** A permission that only keys hold has nothing to show: its keys sign for it, off chain. */
function tallyMembers({ members }: Tally, approvals: Approvals): Line[] {
  return members.every(({ kind }) => kind === 'key')
    ? []
    : members.flatMap((member) => memberLines(member, approvals));
}

function approvalLines(review: Review): Line[] {
  const approvals = new Map(review.approvals.map((approval) => [approval.level, approval]));
  const permissions = review.permissions.flatMap((tally) => {
    const voided =
      approvals.get(tally.level)?.status === 'invalidated'
        ? `; its own approval is ${STATUS_WORDS.invalidated}`
        : '';
    return [
      line(`${tally.level}: ${weightWords(tally)}${voided}`, 0, tally.satisfied ? 'good' : undefined),
      ...indented(tallyMembers(tally, approvals)),
    ];
  });
  const outsiders = review.approvals
    .filter(({ member }) => !member)
    .map(({ level, status }) =>
      line(`${level}: ${status}, but not a member now, so not counted`, 0, 'warning'),
    );
  const { can_pass: canPass, could_complete: helpers } = review;
  return [
    ...permissions,
    ...outsiders,
    ...(canPass && helpers.length > 0 ? [line(`Could still complete it: ${helpers.join(', ')}`)] : []),
  ];
}

function dryRunLine({ dry_run: { outcome, reason } }: Review): Line {
  if (outcome === 'succeeds') return line('The actions would succeed now.', 0, 'good');
  return outcome === 'fails'
    ? line(`The actions would fail now: ${quote(reason ?? '')}`, 0, 'bad')
    : line(`The node could not tell: ${quote(reason ?? '')}`, 0, 'warning');
}

export function reviewLines(review: Review): Line[] {
  return [
    ...summaryLines(review),
    ...section('Actions', actionLines(review.actions)),
    ...section('Approvals', approvalLines(review)),
    ...section('Dry run', [dryRunLine(review)]),
    ...section(
      'In the way',
      review.obstacles.map((text) => line(text, 0, 'bad')),
    ),
    ...section(
      'Warnings',
      review.warnings.map((text) => line(`! ${text}`, 0, 'warning')),
    ),
  ];
}

/** The review as text that is safe for a terminal. */
export function renderReview(review: Review, layout?: Layout): string {
  return layOut(reviewLines(review), layout);
}
