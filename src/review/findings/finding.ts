// A code is released once it is on main. docs/reference/findings.md gives the meaning of each.
import type { ProposalId } from '../../msig/actions.js';
import { subjectOf } from '../steps/origin.js';
import type { Origin } from '../steps/origin.js';

export const SEVERITIES = {
  sole_control: 'danger',
  takeover: 'danger',
  open_to_anyone: 'danger',
  locked_out: 'danger',
  privilege_granted: 'danger',
  privileged_code: 'danger',
  unreadable: 'danger',
  unbound_target: 'danger',
  hidden_power: 'danger',
  nodes_disagree: 'danger',
  permission_changed: 'caution',
  link_changed: 'caution',
  code_grant: 'caution',
  new_code: 'caution',
  new_abi: 'caution',
  overwritten: 'caution',
  build_differs: 'caution',
  lookalike_token: 'caution',
  lookalike_recipient: 'caution',
  unusual_recipient: 'caution',
  missing_memo: 'caution',
  duplicate_payment: 'caution',
  unexplained_balance: 'caution',
  large_outflow: 'caution',
  untraced: 'caution',
  unmeasured: 'caution',
  unshown_bytes: 'caution',
  conflicting_change: 'caution',
  makes_other_ready: 'caution',
  made_ready_by_other: 'caution',
  payment_proposed_twice: 'caution',
  executed_before: 'caution',
  already_signed: 'caution',
  hash_ignored: 'caution',
  not_cross_checked: 'caution',
  similar_payment: 'note',
  similar_proposal: 'note',
  outside_proposer: 'note',
  queue_unread: 'note',
  unchecked_recipients: 'note',
  history_unread: 'note',
  new_account: 'note',
  privilege_removed: 'note',
  chain_changed: 'note',
} as const;

export type FindingCode = keyof typeof SEVERITIES;
export type Severity = (typeof SEVERITIES)[FindingCode];

export interface Finding {
  /** Identifies the kind of finding. The code is stable, but the text can change between versions. */
  code: FindingCode;
  severity: Severity;
  /** The number of the top-level action, counted from 1. Null if the finding is about the whole proposal. */
  action: number | null;
  /** What will happen and what to check, in sentences for people. */
  text: string;
  /** Present if the finding is about a different open proposal. */
  other_proposal?: ProposalId;
}

export function finding(code: FindingCode, action: number | null, text: string): Finding {
  return { code, severity: SEVERITIES[code], action, text };
}

/**
 * Makes a finding about one action.
 * @param words The text that follows "Action 1 ", without the final full stop.
 */
export function about(origin: Origin, code: FindingCode, words: string): Finding {
  return finding(code, origin.action, `${subjectOf(origin)} ${words}.`);
}

const ORDER: Severity[] = ['danger', 'caution', 'note'];

/** Sorts the findings by severity, and drops repeats of the same text. */
export function mostSeriousFirst<T extends Pick<Finding, 'severity' | 'text'>>(findings: readonly T[]): T[] {
  const unique = new Map(findings.map((each) => [each.text, each]));
  return [...unique.values()].sort((a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity));
}
