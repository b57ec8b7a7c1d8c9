// A code is released once it is on main. docs/findings.md gives the meaning of each.
import type { Holding, Namesake, Payment } from '../effects/payments.js';
import type { Effects } from '../effects/types.js';
import { subjectOf } from '../origin.js';
import type { Origin } from '../origin.js';
import type { Step } from '../walk.js';

export const SEVERITIES = {
  sole_control: 'danger',
  open_to_anyone: 'danger',
  locked_out: 'danger',
  privilege_granted: 'danger',
  unreadable: 'danger',
  unbound_target: 'danger',
  hidden_power: 'danger',
  nodes_disagree: 'danger',
  permission_changed: 'caution',
  link_changed: 'caution',
  code_grant: 'caution',
  new_code: 'caution',
  new_abi: 'caution',
  build_differs: 'caution',
  lookalike_token: 'caution',
  lookalike_recipient: 'caution',
  duplicate_payment: 'caution',
  large_outflow: 'caution',
  untraced: 'caution',
  unshown_bytes: 'caution',
  not_cross_checked: 'caution',
  similar_payment: 'note',
  new_account: 'note',
  privilege_removed: 'note',
  chain_changed: 'note',
} as const;

export type FindingCode = keyof typeof SEVERITIES;
export type Severity = (typeof SEVERITIES)[FindingCode];

export interface Finding {
  /** Stable, unlike the text. */
  code: FindingCode;
  severity: Severity;
  /** The listed action concerned, counted from 1. Null if it is the whole proposal. */
  action: number | null;
  text: string;
}

/** All that a rule may know. */
export interface Facts {
  steps: readonly Pick<Step, 'origin' | 'reviewed' | 'unshown'>[];
  effects: Effects;
  payments: readonly Payment[];
  holdings: readonly Holding[];
  namesakes: readonly Namesake[];
  /** The accounts that the actions declare, and their members at any depth. */
  members: readonly string[];
}

export function finding(code: FindingCode, action: number | null, text: string): Finding {
  return { code, severity: SEVERITIES[code], action, text };
}

/** @param words Continue a sentence that begins with the action. */
export function about(origin: Origin, code: FindingCode, words: string): Finding {
  return finding(code, origin.action, `${subjectOf(origin)} ${words}.`);
}

const ORDER: Severity[] = ['danger', 'caution', 'note'];

export function gravestFirst(findings: readonly Finding[]): Finding[] {
  const unique = new Map(findings.map((each) => [each.text, each]));
  return [...unique.values()].sort((a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity));
}
