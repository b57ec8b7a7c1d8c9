import { capitalized, quote } from '../../antelope/text.js';
import { declineWords } from '../../msig/approvers.js';
import { formatDuration, formatRelative } from '../../antelope/time.js';
import type { CrossCheck } from '../../chain/cross-check.js';
import type { DryRun } from '../../simulate/types.js';
import type { State } from '../../msig/status.js';
import type { Effects } from '../effects/types.js';
import type { Finding, Severity } from '../findings/finding.js';
import type { Examination, Review } from '../types.js';
import { actionLines } from './action-lines.js';
import { approvalLines } from './approval-lines.js';
import { effectLines } from './effect-lines.js';
import { indented, layOut, line, REVIEW_COLUMNS } from './lines.js';
import type { Layout, Line, Tone } from './lines.js';

export const STATE_TONES: Record<State, Tone | undefined> = {
  pending: undefined,
  waiting: 'warning',
  ready: 'good',
  expired: 'bad',
};

const SEVERITY_TONES: Record<Severity, Tone | undefined> = {
  danger: 'bad',
  caution: 'warning',
  note: undefined,
};

function section(title: string, body: Line[]): Line[] {
  return body.length > 0 ? [line(''), line(title, 0, 'heading'), ...indented(body)] : [];
}

export const effectsTitle = ({ measured }: Effects): string =>
  measured ? 'Effects, measured in a dry run' : 'Effects';

function effectsSection({ effects }: Examination, full: boolean): Line[] {
  return section(effectsTitle(effects), effectLines(effects, full));
}

const fact = (label: string, text: string, tone?: Tone): Line => line(`${label.padEnd(13)}${text}`, 1, tone);

export function dryRunWords({ outcome, reason = '' }: DryRun): string {
  if (outcome === 'succeeds') return 'The actions would succeed now.';
  return `${outcome === 'fails' ? 'The actions would fail now' : 'Cannot tell whether the actions would succeed'}: ${quote(reason)}`;
}

export function agreementWords({ reason }: CrossCheck): string {
  return reason
    ? `a second node agrees on the proposal and the permissions. ${reason}`
    : 'a second node agrees';
}

function summaryLines({ summary, dry_run }: Examination): Line[] {
  const tone = ({ succeeds: 'good', fails: 'bad', unknown: 'warning' } as const)[dry_run.outcome];
  return [fact('Summary', summary), fact('Dry run', dryRunWords(dry_run), tone)];
}

function verdictLines(review: Review): Line[] {
  const when = (time: string) => `${time} (${formatRelative(Date.parse(time), Date.parse(review.now))})`;
  const { state, progress, delay_sec: delay, earliest_exec_time: earliest } = review;
  const weight = progress
    ? `, with weight ${progress.weight} of ${progress.threshold} in ${progress.level}`
    : '';
  return [
    line(`Proposal ${review.proposal_name} by ${review.proposer}, on ${review.contract}`, 0, 'heading'),
    fact('State', state + weight, STATE_TONES[state]),
    ...(review.declined.length > 0
      ? [
          fact(
            'Unapproved',
            declineWords(review.declined) +
              (review.rejected
                ? ' (rejected, because the other requested signers cannot pass the proposal)'
                : ''),
            review.rejected ? 'bad' : 'warning',
          ),
        ]
      : []),
    ...(review.decline_reasons ?? []).map(({ level, reason }) =>
      fact('Reason', `${level} says: ${quote(reason)}`),
    ),
    ...summaryLines(review),
    fact('Expires', when(review.expiration)),
    ...(delay > 0 ? [fact('Delay', delayWords(review))] : []),
    ...(earliest ? [fact('Can run from', when(earliest))] : []),
    fact('Hash', review.hash),
    ...(review.cross_check?.outcome === 'agrees'
      ? [
          fact(
            'Cross-check',
            agreementWords(review.cross_check),
            review.cross_check.reason ? 'warning' : 'good',
          ),
        ]
      : []),
  ];
}

export function delayWords({ delay_sec, delay_starts_at_exec }: Review): string {
  return `${formatDuration(delay_sec)} after ${delay_starts_at_exec ? 'exec' : 'enough approvals'}`;
}

export function findingLines(findings: readonly Pick<Finding, 'severity' | 'text'>[]): Line[] {
  return findings.map(({ severity, text }) =>
    line(
      `${(severity === 'danger' ? 'DANGER' : capitalized(severity)).padEnd(9)}${text}`,
      0,
      SEVERITY_TONES[severity],
    ),
  );
}

/** The warnings that are not findings. */
export function otherWarningsOf({ warnings, findings }: Review): string[] {
  const texts = new Set(findings.map(({ text }) => text));
  return warnings.filter((text) => !texts.has(text));
}

/** The review of actions that are sent directly, without a proposal. */
export function examinationLines(examination: Examination, full = false): Line[] {
  return [
    line('Transaction to send directly, without a proposal', 0, 'heading'),
    ...summaryLines(examination),
    ...section('Findings', findingLines(examination.findings)),
    ...effectsSection(examination, full),
    ...section('Actions', actionLines(examination.actions, full)),
  ];
}

export function reviewLines(review: Review, full = false): Line[] {
  return [
    ...verdictLines(review),
    ...section('Findings', findingLines(review.findings)),
    ...section(
      'Blocked by',
      review.obstacles.map((text) => line(text, 0, 'bad')),
    ),
    ...section(
      'Warnings',
      otherWarningsOf(review).map((text) => line(text, 0, 'warning')),
    ),
    ...effectsSection(review, full),
    ...section('Actions', actionLines(review.actions, full)),
    ...section('Approvals', approvalLines(review, full)),
    ...section(
      'Description (written by the proposer, not checked)',
      review.description ? [line(quote(review.description))] : [],
    ),
  ];
}

/**
 * Formats a review as text that is safe to print in a terminal.
 * @example
 * console.log(renderReview(await client.review(id), { columns: 100 }));
 */
export function renderReview(review: Review, layout: Layout = {}): string {
  return layOut(reviewLines(review, layout.full), { columns: REVIEW_COLUMNS, ...layout });
}
